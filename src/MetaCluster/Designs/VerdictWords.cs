using System.Globalization;

namespace MetaCluster.Designs;

/// <summary>The sentences of a verdict.</summary>
internal sealed class VerdictWords(Result reference, double tolerance)
{
    private const int MostStretches = 4;

    private string Reference => Name(reference.Order, reference.Model);

    private string Tolerance => $"the tolerance of {tolerance.ToString(tolerance >= 0.01 ? "0.###" : "0.##e0", CultureInfo.InvariantCulture)}";

    public static string Name(Order order, Model model) => (order.Corrections, model) switch
    {
        (0, Model.Ray) => "ray optics",
        (null, _) => order == Order.Exact ? "the exact field" : "the limit of the series",
        _ => $"order {order}",
    } + (model == Model.Full || (order.Corrections, model) == (0, Model.Ray) ? "" : $" in the {model.ToString().ToLowerInvariant()} model");

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public string Distance(Departure baseline, Order? corrected, string basis)
    {
        string name = Capital(Name(baseline.Order, baseline.Model));
        if (double.IsFinite(baseline.Distance) && !(baseline.Distance > baseline.Uncertainty))
        {
            return $"{name} agrees with {Reference} to within the numerical error, {Share(baseline.Uncertainty)} of {basis}.";
        }

        string also = baseline.FromCorrected is { } distance && corrected is { } order && order != reference.Order
            ? $" and {Share(distance)} from {Name(order, reference.Model)}"
            : "";
        string error = baseline.Uncertainty > baseline.Distance / 10 ? $" The distance from {Reference} has a numerical error of {Share(baseline.Uncertainty)}." : "";
        return $"{name} is {Share(baseline.Distance)} from {Reference}{also}, relative to {basis}.{error}";
    }

    public IEnumerable<string> Sufficiency(List<Departure> series, Departure? sufficient, Departure? doubtful)
    {
        bool converged = reference.Order.Corrections is null;
        if (sufficient is not null)
        {
            yield return $"Order {sufficient.Order} suffices for {Tolerance}: it is {Share(sufficient.Distance)} from {Reference}.";
        }

        if (doubtful is not null)
        {
            yield return $"Whether order {doubtful.Order} suffices for {Tolerance} cannot be decided: it is {Share(doubtful.Distance)} from {Reference}, "
                + $"and the numerical error is {Share(doubtful.Uncertainty)}. To decide, keep this as design.tolerance and lower solver.tolerance.";
        }
        else if (sufficient is null && series.Count > 0)
        {
            var best = series.MinBy(d => d.Distance)!;
            bool worsens = converged && series[^1].Distance - series[^1].Uncertainty > best.Distance + best.Uncertainty;
            yield return $"No {(converged ? "order that was computed" : $"order below {reference.Order}")} suffices for {Tolerance}: "
                + $"the closest, order {best.Order}, is {Share(best.Distance)} from {Reference}."
                + (worsens ? " Higher orders are farther off, so use the exact field." : converged ? " Use the exact field, or more orders." : "");
        }

        if (!converged || reference.Model != Model.Full)
        {
            yield return $"{Capital(Reference)} is itself unchecked: add {(converged ? "\"full\" to solver.models" : "\"exact\" to solver.orders")} for that.";
        }
    }

    public static IEnumerable<string> Place(Departure baseline, LocalError? local, Point? worst)
    {
        string name = Name(baseline.Order, baseline.Model);
        if (local is null)
        {
            return worst is { } point ? [$"Of the points observed, {name} is farthest off at ({Length(point.X)}, {Length(point.Y)})."] : [];
        }

        string row = $"Along the surface, at y = {Length(local.Y)}, {name}", limit = $"{Share(local.Threshold)} of the incident amplitude";
        limit += local.Threshold <= 2 * local.Uncertainty ? " (twice that row's numerical error)" : "";
        if (local.Failing.Count == 0)
        {
            return [$"{row} is nowhere off by more than {limit}; it is worst, at {Share(local.Error.Max())}, near x = {Length(local.X[Array.IndexOf(local.Error, local.Error.Max())])}."];
        }

        var shown = local.Failing.OrderByDescending(s => s.Peak).Take(MostStretches).OrderBy(s => s.From)
            .Select(s => s.From == s.To ? $"x = {Length(s.From)}" : $"x = {Length(s.From)} to {Length(s.To)}");
        string more = local.Failing.Count > MostStretches ? $" and {local.Failing.Count - MostStretches} milder {(local.Failing.Count == MostStretches + 1 ? "stretch" : "stretches")}" : "";
        double peak = local.Error.Max();
        return
        [
            $"{row} is off by more than {limit} on {Share(local.FailingShare)} of the length: {string.Join(", ", shown)}{more}. "
                + $"It is worst, at {Share(peak)}, near x = {Length(local.X[Array.IndexOf(local.Error, peak)])}.",
        ];
    }

    private static string Share(double value) => value switch
    {
        0 => "0",
        double.PositiveInfinity or double.NaN => "unbounded",
        < 0.001 or >= 100 => value.ToString("0.0e0", CultureInfo.InvariantCulture),
        _ => (100 * value).ToString(value < 0.00995 ? "0.00" : value < 0.0995 ? "0.0" : "0", CultureInfo.InvariantCulture) + "%",
    };

    private static string Length(double value) => (value + 0).ToString(Math.Abs(value) is >= 1e3 and < 1e9 ? "0" : "G4", CultureInfo.InvariantCulture);
}
