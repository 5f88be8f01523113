using System.Runtime.InteropServices;
using MetaCluster.Numerics.Special;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Designs;

/// <summary>
/// A field on an even grid as a sum of plane waves, which gives it between the samples. The outer third of the grid
/// is faded out each way, so the sum is good only within that. In two dimensions y has one point.
/// </summary>
internal sealed class PlaneSpectrum
{
    /// <summary>The share of the grid that is not faded.</summary>
    public const double Clear = 2.0 / 3;

    /// <summary>Samples of a line to each of the grid's.</summary>
    private const int Fine = 4;

    private readonly Axis _x, _y;
    private readonly int _columns, _rows;
    private readonly Complex[] _waves;

    /// <summary>The values are by rows, and must resolve the field. A whole one is not faded, or padded.</summary>
    public PlaneSpectrum(Axis x, Axis y, Func<int, Complex> value, bool isWhole = false)
    {
        double Fade(int i, int count) => isWhole || count == 1 ? 1
            : Math.Pow(double.SinPi(Math.Min(1, (1 - Math.Abs(2.0 * i / (count - 1) - 1)) / (1 - Clear)) / 2), 2);

        int Padded(int count) =>
            count == 1 ? 1 : (int)BitOperations.RoundUpToPowerOf2((uint)(isWhole ? count : 2 * count));
        (_x, _y, _columns, _rows) = (x, y, Padded(x.Count), Padded(y.Count));
        _waves = new Complex[_columns * _rows];
        for (int i = 0; i < x.Count * y.Count; i++)
        {
            var (row, column) = Math.DivRem(i, x.Count);
            _waves[row * _columns + column] = value(i) * Fade(column, x.Count) * Fade(row, y.Count);
        }

        Transform(_waves, inverse: false);
    }

    public Complex this[int wave] => _waves[wave];

    public int Count => _waves.Length;

    public Vertex Wavenumber(int wave) => new(K(_x, wave % _columns, _columns), K(_y, wave / _columns, _rows));

    /// <summary>An integral over the plane, from a square of each wave's number and its wavenumbers.</summary>
    public double Parseval(Func<int, double, double, double> square) =>
        Enumerable.Range(0, Count).Sum(i => square(i, Wavenumber(i).X, Wavenumber(i).Y))
        * (_x[1] - _x[0]) * (_y[1] - _y[0]) / Count;

    /// <summary>The samples once each wave is multiplied by a function of its wavenumbers.</summary>
    public Complex[] Filtered(Func<double, double, Complex> factor)
    {
        Complex[] all = [.. _waves.Select((wave, i) => Wavenumber(i) is var (x, y) ? wave * factor(x, y) : 0)];
        Transform(all, inverse: true);
        return [.. Enumerable.Range(0, _x.Count * _y.Count).Select(i => all[i / _x.Count * _columns + i % _x.Count])];
    }

    /// <summary>The integral of the real part over a disc, or a segment, as a function of its radius.</summary>
    public Func<double, double> Within(Vertex centre)
    {
        // Waves of one length share their Bessel function.
        var rings = new Dictionary<double, double>();
        for (int i = 0; i < Count; i++)
        {
            var (kx, ky) = Wavenumber(i);
            var shift = Complex.FromPolarCoordinates(1, kx * (centre.X - _x.From) + ky * (centre.Y - _y.From));
            CollectionsMarshal.GetValueRefOrAddDefault(rings, double.Hypot(kx, ky), out _) += (_waves[i] * shift).Real;
        }

        double Mean(double turn)
        {
            Span<double> j1 = [0];
            Bessel.J(1, turn, j1);
            return turn == 0 ? 1 : _rows == 1 ? Math.Sin(turn) / turn : 2 * j1[0] / turn;
        }

        return radius => rings.Sum(ring => ring.Value * Mean(ring.Key * radius))
            * (_rows == 1 ? 2 * radius : Math.PI * radius * radius) / Count;
    }

    /// <summary>The real part on a share of the line along x, or along y, through a point.</summary>
    public (double[] At, double[] Values) Line(Vertex through, bool alongX, double share = Clear)
    {
        var (along, other, offset) = alongX ? (_x, _y, through.Y - _y.From) : (_y, _x, through.X - _x.From);
        var (size, lines) = alongX ? (_columns, _rows) : (_rows, _columns);
        var line = new Complex[Fine * size];
        for (int j = 0; j < lines; j++)
        {
            var shift = Complex.FromPolarCoordinates((double)Fine / lines, K(other, j, lines) * offset);
            for (int i = 0; i < size; i++)
            {
                line[Signed(i, size) & (line.Length - 1)] += shift * _waves[alongX ? j * size + i : i * lines + j];
            }
        }

        Fourier.Inverse(line);
        int last = Fine * (along.Count - 1), first = (int)(last * (1 - share) / 2);
        int[] kept = [.. Enumerable.Range(first, last - 2 * first + 1)];
        double[] at = Array.ConvertAll(kept, i => double.Lerp(along.From, along.To, (double)i / last));
        return (at, Array.ConvertAll(kept, i => line[i].Real));
    }

    /// <summary>The lobes along x and along y of an intensity's highest spot; null if it has none.</summary>
    public static (Lobe X, Lobe Y)? Spot(Axis x, Axis y, double[] intensity)
    {
        var spectrum = new PlaneSpectrum(x, y, i => intensity[i]);
        Lobe? Across(Vertex point, bool alongX) =>
            spectrum.Line(point, alongX) is var (at, values) ? Lobe.Find(at, values, at[0], at[^1]) : null;

        int top = Math.Max(0, Array.IndexOf(intensity, intensity.Max()));
        var (through, found) = (new Vertex(x[top % x.Count], y[top / x.Count]), ((Lobe X, Lobe Y)?)null);
        for (int round = 0; round < 3; round++)
        {
            if (Across(through, alongX: true) is not { } wide
                || Across(through with { X = wide.Centre }, alongX: false) is not { } high)
            {
                return null;
            }

            (through, found) = (new(wide.Centre, high.Centre), (wide, high));
        }

        // A higher point in the faded rim means that the spot is elsewhere.
        return found!.Value.Y.Peak >= 0.99 * intensity[top] ? found : null;
    }

    private static int Signed(int index, int size) => index < size / 2 ? index : index - size;

    private static double K(Axis axis, int index, int size) =>
        size == 1 ? 0 : Math.Tau * Signed(index, size) / (size * (axis[1] - axis[0]));

    private void Transform(Complex[] data, bool inverse)
    {
        void Along(Span<Complex> line)
        {
            if (inverse)
            {
                Fourier.Inverse(line);
            }
            else
            {
                Fourier.Forward(line);
            }
        }

        for (int row = 0; row < _rows; row++)
        {
            Along(data.AsSpan(row * _columns, _columns));
        }

        var own = new Complex[_rows];
        for (int column = 0; column < _columns && _rows > 1; column++)
        {
            for (int row = 0; row < _rows; row++)
            {
                own[row] = data[row * _columns + column];
            }

            Along(own);
            for (int row = 0; row < _rows; row++)
            {
                data[row * _columns + column] = own[row];
            }
        }
    }
}
