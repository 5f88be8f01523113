using System.Text.Json;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>The finished points of one sweep, in a folder that one command holds at a time.</summary>
internal sealed class SweepStore : IDisposable
{
    public const int Format = 1;
    public const string FolderName = "sweep.store", JournalName = "points.log", CaseName = "case.toml";

    private readonly string _folder;
    private readonly FileStream _lock;
    private readonly Journal _journal;
    private readonly (JournalLine Line, bool Solved)[] _points;

    /// <summary>Opens the store in a results folder, or begins one.</summary>
    /// <exception cref="InputException">The folder cannot be used, is in use, or holds points of another sweep.</exception>
    /// <exception cref="IOException">The disk is full, or fails.</exception>
    public SweepStore(string directory, Sweep sweep)
    {
        (Directory, _folder) = (directory, Path.Combine(directory, FolderName));
        _points = new (JournalLine, bool)[sweep.Grid.Count];
        _lock = Storage.Lock(Path.Combine(_folder, "lock"), directory, "Another sweep is running");
        try
        {
            _journal = new(Path.Combine(_folder, JournalName));
            if (!Resume(directory, sweep.Identity))
            {
                _journal.Clear();
                Array.Clear(_points);
                File.WriteAllText(Path.Combine(_folder, CaseName), sweep.File.ResolvedText());
                _journal.Append(JsonSerializer.SerializeToUtf8Bytes(new(Format, sweep.Identity), StoreJson.Default.StoreHeader));
            }
        }
        catch
        {
            _journal?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>The results folder.</summary>
    public string Directory { get; }

    /// <summary>Where long solves keep their state.</summary>
    public string Checkpoints => Path.Combine(_folder, "checkpoints");

    /// <summary>The records that were found damaged on opening.</summary>
    public int Damaged { get; private set; }

    /// <summary>The version that stored the first points, if it is not this one.</summary>
    public string? BegunBy { get; private set; }

    /// <summary>What a reader of the results should know of the store.</summary>
    public IEnumerable<string> Notes => BegunBy is null ? [] :
    [
        $"This sweep was begun by version {BegunBy}, whose points are kept. Delete {FolderName} to compute them again.",
    ];

    /// <summary>The points that have results.</summary>
    public int Solved { get; private set; }

    /// <summary>The points that have no results. One that failed is among them: it may succeed with more memory.</summary>
    public int[] Pending() => [.. Enumerable.Range(0, _points.Length).Where(point => !_points[point].Solved)];

    /// <exception cref="IOException">The disk is full, or fails. Earlier points are safe.</exception>
    public void Add(params PointRecord[] records)
    {
        static byte[] Json(PointRecord record) =>
            JsonSerializer.SerializeToUtf8Bytes(record, StoreJson.Default.PointRecord);
        foreach (var (line, record) in _journal.Append(Array.ConvertAll(records, Json)).Zip(records))
        {
            Index(line, record);
        }
    }

    /// <summary>The latest record of each point that has one, in the order of the grid.</summary>
    public IEnumerable<PointRecord> Records() => _points.Where(point => point.Line.Length > 0).Select(point => Parse(_journal.Read(point.Line)));

    public void Flush() => _journal.Flush();

    public void Dispose()
    {
        _journal.Dispose();
        _lock.Dispose();
    }

    private static PointRecord Parse(byte[] record) => JsonSerializer.Deserialize(record, StoreJson.Default.PointRecord)!;

    /// <summary>False if there is nothing to keep: a sweep that solved no point, say for a slip in its case, does not bind the folder.</summary>
    private bool Resume(string directory, SweepIdentity identity)
    {
        InputException Refusal(string cause) => new(new(directory), $"{cause} Choose another folder with --out, or delete {_folder} to start afresh.");

        StoreHeader? header = null;
        _journal.Recover((line, bytes) =>
        {
            if (header is null)
            {
                header = bytes is null ? throw Refusal("The store's first line is damaged, so its points may be of any case.") : ReadHeader(bytes);
                if (header.Format != Format)
                {
                    throw Refusal($"The sweep here is stored in format {header.Format}, and this version reads format {Format}.");
                }
            }
            else if (bytes is null)
            {
                Damaged++;
            }
            else if (identity.IsOfSameSweep(header.Identity))
            {
                Index(line, Parse(bytes));
            }
            else if (Parse(bytes).Failure is null)
            {
                throw Refusal(Difference(header.Identity!, identity));
            }
        });
        BegunBy = Solved > 0 && header!.Identity!.Version != identity.Version ? header.Identity.Version : null;
        return header?.Identity == identity || Solved > 0;
    }

    private static StoreHeader ReadHeader(byte[] bytes)
    {
        using var json = JsonDocument.Parse(bytes);
        int format = json.RootElement.GetProperty("format").GetInt32();
        return format == Format ? json.Deserialize(StoreJson.Default.StoreHeader)! : new(format, null);
    }

    private string Difference(SweepIdentity stored, SweepIdentity now) =>
        stored.Operator != now.Operator ? $"The points stored here were computed with --operator {stored.Operator}."
        : $"The case, one of its tables or --set has changed since the points here were computed from {Path.Combine(_folder, CaseName)}.";

    private void Index(JournalLine line, PointRecord record)
    {
        if (!_points[record.Point].Solved)
        {
            _points[record.Point] = (line, record.Failure is null);
            Solved += record.Failure is null ? 1 : 0;
        }
    }
}
