using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MetaCluster.Profiles.Formulas;

/// <summary>
/// Runs a program on batches of positions. The program alone decides which values are known to be real, never the
/// batch. A lane that the vector form leaves without a finite value is redone by <see cref="Arithmetic"/>, and so are
/// the rare operations.
/// </summary>
internal sealed class BatchEvaluator
{
    private const int Groups = 16, Batch = Groups * ComplexLanes.Count;

    private readonly Step[] _steps;
    private readonly int _depth;

    public BatchEvaluator(Instruction[] program, int depth)
    {
        (_steps, _depth) = (new Step[program.Length], depth);
        var domains = new Stack<Domain>();
        for (int i = 0; i < program.Length; i++)
        {
            var instruction = program[i];
            var b = instruction.Operands == 2 ? domains.Pop() : Domain.NonNegative;
            var a = instruction.Operands > 0 ? domains.Pop() : Domain.NonNegative;
            int? whole = instruction.Operation == Operation.Power
                && program[i - 1] is { Operation: Operation.Constant, Value: var exponent }
                && Arithmetic.IsWholePower(exponent) ? (int)exponent.Real : null;
            var result = DomainOf(instruction, a, b, whole);
            _steps[i] = new(
                instruction, domains.Count, a != Domain.Complex, b != Domain.Complex, result != Domain.Complex, whole);
            domains.Push(result);
        }
    }

    private enum Domain
    {
        NonNegative,
        Real,
        Complex,
    }

    public unsafe void Evaluate(ReadOnlySpan<double> x, Span<Complex> values)
    {
        using var scratch = new Scratch();
        var stack = scratch.Aligned<ComplexLanes>((_depth + 1) * Groups).Pointer;
        var positions = scratch.Aligned<double>(Batch);
        for (int start = 0; start < x.Length; start += Batch)
        {
            int count = Math.Min(Batch, x.Length - start);
            int groups = (count + ComplexLanes.Count - 1) / ComplexLanes.Count;
            x.Slice(start, count).CopyTo(positions.Span);
            for (int i = count; i < groups * ComplexLanes.Count; i++)
            {
                positions.Pointer[i] = x[start];
            }

            foreach (var step in _steps)
            {
                Run(step, stack + step.Slot * Groups, groups, positions.Pointer);
            }

            for (int i = 0; i < count; i++)
            {
                values[start + i] = ComplexLanes.Lane(stack + (i >> 3), i & 7);
            }
        }
    }

    private static Domain DomainOf(
        Instruction instruction, Domain a, Domain b, int? whole) => instruction.Operation switch
        {
            Operation.Constant =>
                instruction.Value.Imaginary != 0 ? Domain.Complex
                    : instruction.Value.Real >= 0 ? Domain.NonNegative
                    : Domain.Real,
            Operation.Abs => Domain.NonNegative,
            Operation.X or Operation.Arg or Operation.Re or Operation.Im => Domain.Real,
            _ when a == Domain.Complex || b == Domain.Complex => Domain.Complex,
            Operation.Add or Operation.Multiply or Operation.Divide => a > b ? a : b,
            Operation.Power when whole is { } n => n % 2 == 0 ? Domain.NonNegative : a,
            Operation.Power or Operation.Sqrt => a == Domain.NonNegative ? a : Domain.Complex,
            Operation.Log => a == Domain.NonNegative ? Domain.Real : Domain.Complex,
            Operation.Exp or Operation.Cosh => Domain.NonNegative,
            Operation.Asin or Operation.Acos => Domain.Complex,
            _ => Domain.Real,
        };

    /// <summary>Replaces the first operands by the results. The second ones follow them on the stack.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static unsafe void Run(Step step, ComplexLanes* first, int groups, double* x)
    {
        var (operation, constant) = (step.Instruction.Operation, step.Instruction.Value);
        var (firstIsReal, secondIsReal) = (step.FirstIsReal, step.SecondIsReal);
        if (!(operation is Operation.Constant or Operation.X or Operation.Add or Operation.Subtract
                or Operation.Multiply or Operation.Negate || (operation == Operation.Divide && secondIsReal)))
        {
            Apply(step, first, groups);
            return;
        }

        for (var end = first + groups; first < end; first++, x += ComplexLanes.Count)
        {
            for (int lane = 0; lane < ComplexLanes.Count; lane += ComplexPart.Count)
            {
                ComplexPart a = ComplexPart.Load(first, lane), b = ComplexPart.Load(first + Groups, lane);
                var value = operation switch
                {
                    Operation.Constant => ComplexPart.All(constant),
                    Operation.X => new(Vector.Load(x + lane), default),
                    Operation.Add => a + b,
                    Operation.Subtract => a - b,
                    Operation.Multiply => secondIsReal ? a * b.Re : a * b,
                    Operation.Divide => new(a.Re / b.Re, firstIsReal ? default : a.Im / b.Re),
                    _ => new(-a.Re, -a.Im),
                };

                // v − v is zero only for a finite v.
                if (operation is Operation.Constant or Operation.X
                    || Vector.EqualsAll(value.Re - value.Re, value.Im - value.Im))
                {
                    value.Store(first, lane);
                }
                else
                {
                    Redo(step, first, lane, value);
                }
            }
        }
    }

    /// <summary>The same for the costlier operations.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static unsafe void Apply(Step step, ComplexLanes* first, int groups)
    {
        for (var end = first + groups; first < end; first++)
        {
            var values = step.Instruction.Operation == Operation.Divide
                ? *first * Reciprocal(first[Groups])
                : Function(step, in *first);
            for (int lane = 0; lane < ComplexLanes.Count; lane += ComplexPart.Count)
            {
                var value = ComplexPart.Load(&values, lane);
                if (Vector.EqualsAll(value.Re - value.Re, value.Im - value.Im))
                {
                    value.Store(first, lane);
                }
                else
                {
                    Redo(step, first, lane, value);
                }
            }
        }
    }

    /// <summary>A lane that is not valid becomes NaN, and is then redone in scalar arithmetic.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes OnlyWhere(Lanes valid, Lanes value) => value | ~valid;

    /// <summary>
    /// Near overflow and among the subnormal numbers, lanes are left to be redone. Below those, it is 0.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes Exp(Lanes x)
    {
        var normal = Vector512.LessThan(Vector512.Abs(x), Vector512.Create(700.0));
        return OnlyWhere(normal | Vector512.LessThan(x, Vector512.Create(-746.0)), LaneFunctions.Exp(x));
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Phasor(Lanes x) =>
        ComplexLanes.Phasor(OnlyWhere(Vector512.LessThan(Vector512.Abs(x), Vector512.Create(1e12)), x));

    [MethodImpl(AggressiveOptimization)]
    private static ComplexLanes Function(Step step, in ComplexLanes a)
    {
        switch (step.Instruction.Operation)
        {
            case Operation.Power when step.WholePower is int n and not 0:
                ComplexLanes square = n < 0 ? Reciprocal(a) : a, power = Real(Lanes.One);
                for (n = Math.Abs(n); n > 0; n >>= 1, square *= square)
                {
                    power = (n & 1) == 1 ? power * square : power;
                }

                return power;
            case Operation.Exp:
                var size = a.Re == Lanes.Zero ? Lanes.One : Exp(a.Re);
                if (step.FirstIsReal)
                {
                    return Real(size);
                }

                return Phasor(a.Im) * size;
            case Operation.Sin or Operation.Cos or Operation.Tan when step.FirstIsReal:
                var phasor = Phasor(a.Re);
                var (sin, cos) = (phasor.Im, phasor.Re);
                return Real(
                    step.Instruction.Operation switch { Operation.Sin => sin, Operation.Cos => cos, _ => sin / cos });
            case Operation.Tanh when step.FirstIsReal:
                return Real(LaneFunctions.Tanh(a.Re));
            case Operation.Erf when step.FirstIsReal:
                var saturated = Vector512.GreaterThan(Vector512.Abs(a.Re), Vector512.Create(6.0));
                return Real(OnlyWhere(saturated, Vector512.CopySign(Lanes.One, a.Re)));
            case Operation.Sqrt when step.FirstIsReal:
                Lanes root = Vector512.Sqrt(Vector512.Abs(a.Re)), negative = Vector512.LessThan(a.Re, Lanes.Zero);
                return new(Vector512.AndNot(root, negative), root & negative);
            case Operation.Abs:
                return Real(step.FirstIsReal ? Vector512.Abs(a.Re) : Vector512.Sqrt(SafeNormSquared(a)));
            default:
                return Real(Lanes.AllBitsSet);
        }
    }

    [MethodImpl(NoInlining)]
    private static unsafe void Redo(Step step, ComplexLanes* first, int from, ComplexPart values)
    {
        for (int lane = from; lane < from + ComplexPart.Count; lane++)
        {
            var z = values[lane - from];
            if (!Complex.IsFinite(z))
            {
                var second = step.Instruction.Operands == 2 ? ComplexLanes.Lane(first + Groups, lane) : default;
                z = Arithmetic.Apply(step.Instruction.Operation, ComplexLanes.Lane(first, lane), second);
                z = new(z.Real, step.IsReal ? 0 : z.Imaginary);
            }

            ComplexLanes.SetLane(first, lane, z);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Real(Lanes value) => new(value, Lanes.Zero);

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Reciprocal(ComplexLanes z) => z.Conjugate() * (Lanes.One / SafeNormSquared(z));

    /// <summary>|z|², or NaN where it would overflow or lose digits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes SafeNormSquared(ComplexLanes z)
    {
        var norm = z.NormSquared;
        return OnlyWhere(
            Vector512.GreaterThan(norm, Vector512.Create(1e-280)) & Vector512.LessThan(norm, Vector512.Create(1e280)),
            norm);
    }

    private sealed record Step(
        Instruction Instruction, int Slot, bool FirstIsReal, bool SecondIsReal, bool IsReal, int? WholePower);
}
