namespace MetaCluster.Designs;

/// <summary>The flux on a sensor's window, which is the middle two thirds of a grid.</summary>
internal sealed class SensorImage
{
    private readonly Axis _x, _y;
    private readonly double[] _flux;

    /// <summary>The power at each sample of the window, by the trapezoidal rule.</summary>
    private readonly (int Column, int Row, double Power)[] _samples;

    public SensorImage(Grid grid, double[] flux)
    {
        (_x, _y, _flux) = (grid.X, LensGoal.Across(grid), flux);
        static IEnumerable<(int Index, double Weight)> Rule(Axis axis) => axis.Count == 1 ? [(0, 1)]
            : Enumerable.Range(axis.Count / 6, 2 * (axis.Count / 3) + 1).Select(i =>
                (i, (axis[1] - axis[0]) * (Math.Abs(i - axis.Count / 2) == axis.Count / 3 ? 0.5 : 1)));
        _samples =
        [
            .. from row in Rule(_y)
               from column in Rule(_x)
               select (column.Index, row.Index, row.Weight * column.Weight * flux[row.Index * _x.Count + column.Index]),
        ];
        Power = _samples.Sum(own => own.Power);
        Centroid = new(
            _samples.Sum(own => own.Power * _x[own.Column]) / Power,
            _samples.Sum(own => own.Power * _y[own.Row]) / Power);
    }

    public double Power { get; }

    public Vertex Centroid { get; }

    /// <summary>The share of the power in the outer quarter of the window, along either axis.</summary>
    public double Outer => _samples.Where(own => Math.Abs(own.Column - _x.Count / 2) > _x.Count / 4.0
        || Math.Abs(own.Row - _y.Count / 2) > _y.Count / 4.0).Sum(own => own.Power) / Power;

    /// <summary>The power within a distance of the centroid.</summary>
    public Func<double, double> Within() => new PlaneSpectrum(_x, _y, i => _flux[i]).Within(Centroid);

    /// <summary>|∫ flux·exp(−ik·r)|.</summary>
    public double Transform(Complex k)
    {
        Complex[] Waves(Axis axis, double wavenumber) =>
            Array.ConvertAll(Goal.Values(axis), at => Complex.FromPolarCoordinates(1, wavenumber * (axis.From - at)));
        var (along, across, sum) = (Waves(_x, k.Real), Waves(_y, k.Imaginary), Complex.Zero);
        foreach (var (column, row, power) in _samples)
        {
            sum += power * along[column] * across[row];
        }

        return sum.Magnitude;
    }
}
