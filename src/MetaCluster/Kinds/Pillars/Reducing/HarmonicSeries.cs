using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The harmonics of one level, reduced when first needed. All blocks of a process share them, and so do later
/// problems with the same kinds of pillar, whatever their source.
/// </summary>
internal sealed class HarmonicSeries
{
    /// <summary>Beyond this, Hankel functions of the smallest β overflow.</summary>
    public const int MostHarmonics = 40;

    /// <summary>So many harmonics may be made side by side.</summary>
    public const int AtOnce = 4;

    /// <summary>Enough for the levels of a few problems. Each takes some megabytes.</summary>
    private const int MostKept = 8;

    private static readonly List<(byte[] Key, Lazy<HarmonicSeries> Series)> s_recent = [];

    private readonly Lock _reducing = new();
    private PillarBasis? _basis;

    private HarmonicSeries(ReductionLevel level) => Level = level;

    public ReductionLevel Level { get; }

    public PillarBasis Basis
    {
        get
        {
            lock (_reducing)
            {
                return _basis ??= Reduce();
            }
        }
    }

    public static HarmonicSeries Of(PillarKinds kinds, MeshLevel meshLevel)
    {
        byte[] key = kinds.Write(new WireWriter()).Number(meshLevel.First).Integer(meshLevel.Step).ToArray();
        Lazy<HarmonicSeries> series;
        lock (s_recent)
        {
            int found = s_recent.FindIndex(entry => entry.Key.AsSpan().SequenceEqual(key));
            series = found < 0 ? new(() => new(new(kinds, meshLevel))) : s_recent[found].Series;
            s_recent.RemoveAll(entry => entry.Series == series);
            s_recent.Insert(0, (key, series));
            s_recent.RemoveRange(Math.Min(MostKept, s_recent.Count), Math.Max(0, s_recent.Count - MostKept));
        }

        return series.Value;
    }

    /// <summary>From the odd part of harmonic 0 on, while they are needed. Some are made side by side.</summary>
    public static T[] Harmonics<T>(Func<int, bool, T> make, Func<T, bool> isNeeded)
    {
        Lazy<T>[] all = [.. Enumerable.Range(-1, MostHarmonics + 2)
            .Select(n => new Lazy<T>(() => make(Math.Max(0, n), n < 0)))];
        var (taken, ended) = (0, false);
        SpareThreads.For(AtOnce, _ =>
        {
            while (!Volatile.Read(ref ended) && Interlocked.Increment(ref taken) - 1 is var i && i < all.Length)
            {
                bool goesOn;
                try
                {
                    goesOn = isNeeded(all[i].Value);
                }
                catch (Exception)
                {
                    // It is thrown again below, if that harmonic is needed.
                    goesOn = false;
                }

                if (!goesOn)
                {
                    Volatile.Write(ref ended, true);
                }
            }
        });
        return [.. all.Select(own => own.Value).TakeWhile(isNeeded)];
    }

    /// <summary>Reduces them, unless another thread is doing so. This one is then free to help.</summary>
    public void Prepare()
    {
        if (_reducing.TryEnter())
        {
            try
            {
                _ = Basis;
            }
            finally
            {
                _reducing.Exit();
            }
        }
    }

    private PillarBasis Reduce()
    {
        SpareThreads.For(Level.Basis.Sections.Length, section => SectionWaves.Of(Level.Basis, section));
        var classes = Enumerable.Range(0, Level.Kinds.Radii.Length);
        FinBasis[] fins = Level.Kinds.OfFins ? [.. classes.Select(own => new FinReduction(Level, own).Run())] : [];
        return new(Level, [.. fins is [] ? classes.SelectMany(Round) : fins.SelectMany(own => own.Harmonics)], fins);
    }

    /// <summary>Up to the first that is empty and cannot resonate inside a pillar.</summary>
    private IEnumerable<HarmonicBasis> Round(int sizeClass)
    {
        var dipoles = new SizeResponses(Level, sizeClass, 1, false);
        double least = Level.Cut * Scale(sizeClass, dipoles);
        return Harmonics(
            (n, odd) =>
                new HarmonicBasis(Level, sizeClass, n == 1 ? dipoles : new(Level, sizeClass, n, odd), odd, least),
            own => own.Rank > 0 || own.Harmonic <= Level.Kinds.Radii[sizeClass] * Level.Basis.Features.HighestIndex)
            .Where(own => own.Rank > 0);
    }

    /// <summary>The strength of the dipoles of a class, at the ends and the middle of its sizes.</summary>
    private double Scale(int sizeClass, SizeResponses dipoles)
    {
        var (number, family) = Level.Kinds.Families.Index().Where(own => own.Item.Class == sizeClass)
            .MaxBy(own => own.Item.Most[^1]);
        return Math.Sqrt(new[] { 0, 0.5, 1 }.Average(share =>
            Math.Pow(dipoles[number, double.Lerp(family.Least[^1], family.Most[^1], share)].Seen.Norm(), 2)));
    }
}
