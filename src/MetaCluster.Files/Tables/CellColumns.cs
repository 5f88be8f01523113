using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;
using MetaCluster.Surfaces;

namespace MetaCluster.Files.Tables;

/// <summary>Reads the pair of quantities in a text table, and fills in what a library leaves out.</summary>
internal sealed class CellColumns
{
    private readonly TextTable _table;
    private readonly ColumnMap _map;
    private readonly Dictionary<int, Complex[]> _cells;
    private readonly Remarks _remarks = new();
    private readonly List<Column> _columns;
    private readonly bool _library;
    private readonly string _file;

    private CellColumns(TextTable table, Entry? given, Subject key)
    {
        (_table, _library, _file) = (table, key == Subject.Size, Path.GetFileName(table.File));
        _map = new(table, given, [Subject.Frequency, Subject.Wavelength, key], values: true);
        _columns = [.. _map.Columns];
        if (_columns.All(column => column.Role.IsKey))
        {
            throw table.Error(0, $"{(table.Header is null ? table.NoHeader : "no column's name is that of a quantity")}.{_map.Misspelling()} Name the columns, or number them in the case: "
                + (_library ? "columns = { size = 1, reflection_deg = 2 }." : "columns = { x = 1, reflection = 2, transmission = 3 }."));
        }

        int[] indices = [.. _columns.Select(column => column.Index)];
        _cells = indices.Zip(table.Read(indices)).ToDictionary();
        _map.Note(_remarks);
    }

    /// <summary>Key is Position or Size. Implied is the coefficient that a bare "phase" column belongs to, where the design tells.</summary>
    public static CellData Read(TextTable table, Entry? given, Subject key, Subject? implied) => new CellColumns(table, given, key).Assemble(key, implied);

    private CellData Assemble(Subject key, Subject? implied)
    {
        Column? keyColumn = _map.Find(key), spectrum = _map.Find(Subject.Frequency) ?? _map.Find(Subject.Wavelength);
        if (keyColumn is null && spectrum is null && _table.Count > 1)
        {
            throw _table.Error(0, $"There is no column {new ColumnRole(key)}.{_map.Misspelling()} Name it in the header, or in the case: columns = {{ {new ColumnRole(key)} = 1 }}.");
        }

        NameUnnamed(implied);
        NamePhaseUnits();
        var (quantities, firstSubject, secondSubject) = Pair();
        ComplexColumn? first = Quantity(firstSubject), second = Quantity(secondSubject);
        var (a, b) = first is { HasMagnitude: true, HasPhase: true } && second is { HasMagnitude: true, HasPhase: true } ? (first.Values, second.Values)
            : quantities == Quantities.ReflectionTransmission && (_library || _map.ValuesGiven || keyColumn is null) ? Complete(first, second)
            : throw (first is { HasMagnitude: true, HasPhase: true } ? Incomplete(secondSubject, second) : Incomplete(firstSubject, first));

        double[]? Keys(Column? column) => column is null ? null : ComplexColumn.FiniteValues(_table, column, _cells[column.Index]);
        double[]? keys = Keys(keyColumn), bands = Keys(spectrum);
        ComplexColumn? s22 = Quantity(Subject.S22), s12 = Quantity(Subject.S12);
        var rows = new CellRow[_table.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new(new(_table.File, _table.LineOf(i)), keys?[i] ?? 0, bands?[i] ?? 0, a[i], b[i], Math.Max(Mismatch(s22, a, i), Mismatch(s12, b, i)));
        }

        return new(quantities, rows, _remarks)
        {
            Key = keyColumn?.Role,
            Spectrum = spectrum?.Role,
            Electric = firstSubject == Subject.S11,
            PhaseLeap = keys is not null && bands is null ? Leap(keys, first?.Phases) ?? Leap(keys, second?.Phases) : null,
        };
    }

    private static double Mismatch(ComplexColumn? back, Complex[] front, int row) =>
        back is { HasMagnitude: true, HasPhase: true } ? Complex.Abs(back.Values[row] - front[row])
        : back is { HasMagnitude: true } ? Math.Abs(back.Values[row].Magnitude - front[row].Magnitude) : 0;

    private bool Has(Subject subject) => _columns.Exists(column => column.Role.Subject == subject);

    private ComplexColumn? Quantity(Subject subject)
    {
        var own = _columns.FindAll(column => column.Role.Subject == subject);
        if (_library && own is [{ Role.Part: Part.Whole } whole] && _cells[whole.Index].All(z => z.Imaginary == 0 && z.Real >= 0) && _cells[whole.Index].Any(z => z != 0))
        {
            throw ComplexColumn.Ambiguous(_table, whole);
        }

        return ComplexColumn.Read(_table, own, column => _cells[column.Index]);
    }

    private (Quantities Quantities, Subject First, Subject Second) Pair()
    {
        (Quantities Quantities, Subject First, Subject Second)[] pairs =
        [
            (Quantities.ReflectionTransmission, Has(Subject.S11) ? Subject.S11 : Subject.Reflection, Has(Subject.S21) ? Subject.S21 : Subject.Transmission),
            (Quantities.AlphaBeta, Subject.Alpha, Subject.Beta),
            (Quantities.ImpedanceAdmittance, Subject.Impedance, Subject.Admittance),
        ];
        var present = pairs.Take(_library ? 1 : 3).Where(pair => Has(pair.First) || Has(pair.Second)).ToList();
        if (present.Count > 1 || (Has(Subject.S11) && Has(Subject.Reflection)) || (Has(Subject.S21) && Has(Subject.Transmission)))
        {
            throw _table.Error(0, "The columns describe the surface in more than one way. Say in `columns` which to read.");
        }

        return present.Count == 1 ? present[0]
            : throw _table.Error(0, "There is no column of reflection or transmission (S11 or S21). For a cell lit from port 2, name its S22 and S12 as s11 and s21 in `columns`.");
    }

    /// <summary>Gives a bare phase or magnitude to the one coefficient that the table has, or else to the one that the design uses.</summary>
    private void NameUnnamed(Subject? implied)
    {
        Subject[] present = [.. new[] { Subject.Reflection, Subject.S11, Subject.Transmission, Subject.S21 }.Where(Has)];
        Subject? port = implied switch { Subject.Reflection => Subject.S11, Subject.Transmission => Subject.S21, _ => null };
        Subject? owner = present is [var only] ? only : port is { } s && Has(s) ? port : implied;
        foreach (var column in _columns.FindAll(column => column.Role.Subject == Subject.Unnamed))
        {
            var role = column.Role with
            {
                Subject = owner ?? throw _table.Error(0, $"{_table.Describe(column.Index)} could belong to the reflection or the transmission. Say which in `columns`: "
                    + $"{column.Role with { Subject = Subject.Reflection }} = {column.Index + 1} or {column.Role with { Subject = Subject.Transmission }} = {column.Index + 1}."),
            };
            if (_columns.Find(other => other.Role.Subject == role.Subject && other.Role.Part >= Part.Degrees == role.Part >= Part.Degrees && other.Role.Part != Part.Whole) is { } rival)
            {
                throw _table.Error(0, $"Both {_table.Describe(rival.Index)} and {_table.Describe(column.Index)} could hold {role}. Say in `columns` which to read.");
            }

            _columns[_columns.IndexOf(column)] = column with { Role = role };
            _remarks.Notes.Add($"{_file}: {_table.Describe(column.Index)} is assumed to be {role}.");
        }
    }

    /// <summary>Phases that name no unit share one, which their size tells: unless it could be a few turns in radians.</summary>
    private void NamePhaseUnits()
    {
        var bare = _columns.FindAll(column => column.Role.Part == Part.Phase);
        double largest = bare.SelectMany(column => ComplexColumn.FiniteValues(_table, column, _cells[column.Index])).Select(Math.Abs).DefaultIfEmpty().Max();
        bool degrees = largest > 60;
        foreach (var column in bare)
        {
            if (!degrees && largest > 1.01 * Math.Tau)
            {
                throw _table.Error(0, $"The phases reach {largest:G4}, so {_table.Describe(column.Index)} could be in degrees or radians. Say which in the header or in `columns`: "
                    + $"{column.Role with { Part = Part.Degrees }} or {column.Role with { Part = Part.Radians }}.");
            }

            _columns[_columns.IndexOf(column)] = column with { Role = column.Role with { Part = degrees ? Part.Degrees : Part.Radians } };
        }

        if (bare.Count > 0)
        {
            _remarks.Notes.Add($"{_file}: the phases name no unit and reach {largest:G4}, so they are assumed to be in {(degrees ? "degrees" : "radians")}.");
        }
    }

    private InputException Incomplete(Subject subject, ComplexColumn? partial)
    {
        var name = new ColumnRole(subject);
        string missing = partial is null ? $"{name} is missing: give {name}_re and {name}_im, {name}_mag with {name}_deg or {name}_rad, or one column of complex numbers"
            : partial.HasPhase ? $"{name}_mag is missing" : $"{name}_deg or {name}_rad is missing";
        return _table.Error(0, $"The table is incomplete: {missing}.{_map.Misspelling()}");
    }

    private (Complex[] Reflection, Complex[] Transmission) Complete(ComplexColumn? reflection, ComplexColumn? transmission)
    {
        if (reflection is not { HasPhase: true } && transmission is not { HasPhase: true })
        {
            throw _table.Error(0, $"No column holds a phase.{_map.Misspelling()} Name one in the header or in `columns`, such as transmission_rad or reflection_deg.");
        }

        if (reflection is { HasMagnitude: false } && transmission is { HasMagnitude: false })
        {
            throw _table.Error(0, "Both coefficients have a phase and neither a magnitude. Add a magnitude, or list in `columns` only the coefficient that the device uses.");
        }

        if (!_map.ValuesGiven && _map.Free().Take(20).Any(_table.Varies) && _map.Misspelling() is { Length: > 0 } unread)
        {
            _remarks.Warnings.Add($"{_file}: a missing quantity is assumed, while a column that may hold it is not read.{unread} List the columns to read in `columns`.");
        }

        return (Fill("reflection", reflection, transmission), Fill("transmission", transmission, reflection));
    }

    private Complex[] Fill(string name, ComplexColumn? own, ComplexColumn? other)
    {
        var (assumption, values) = (own, other) switch
        {
            (null, _) => ($"no {name}, so it is assumed to be 0, and any missing power to be absorbed", new Complex[_table.Count]),
            ({ HasMagnitude: false }, null) => ($"no magnitude of the {name}, so it is assumed to be 1", own.Values),
            ({ HasMagnitude: false }, { } rest) => (
                $"no magnitude of the {name}, so the cells are assumed to be lossless",
                [.. own.Values.Zip(rest.Values, (z, w) => z * Math.Sqrt(Math.Max(0, 1 - w.Magnitude * w.Magnitude)))]),
            ({ HasPhase: false }, { } rest) => (
                $"no phase of the {name}, so it is assumed to be 90° more than that of the other coefficient, as in a lossless symmetric cell",
                [.. own.Values.Zip(rest.Values, (z, w) => z * Complex.ImaginaryOne * ComplexColumn.Polar(1, w.Phase))]),
            _ => ((string?)null, own.Values),
        };
        if (assumption is not null)
        {
            _remarks.Notes.Add($"{_file} has {assumption}.");
        }

        return values;
    }

    private Place? Leap(double[] keys, double[]? phases)
    {
        if (phases is null || phases.Max() - phases.Min() < 1.05 * Math.Tau)
        {
            return null;
        }

        int[] order = [.. Enumerable.Range(0, keys.Length).OrderBy(i => keys[i])];
        return order.Zip(order.Skip(1)).Where(pair => Math.Abs(phases[pair.Second] - phases[pair.First]) > Math.PI)
            .Select(pair => (Place?)new Place(_table.File, _table.LineOf(pair.Second))).FirstOrDefault();
    }
}
