using MetaCluster.Blocks;

namespace MetaCluster.Solvers;

/// <summary>Restarted GMRES for x + K·x = b, preconditioned on the right.</summary>
/// <param name="team">The blocks.</param>
/// <param name="apply">K·x, as a new vector.</param>
/// <param name="precondition">An approximate solve, as a new vector; or null.</param>
/// <param name="report">Called after each iteration with the relative residual.</param>
internal sealed class Gmres(BlockTeam team, Func<SpreadVector, SpreadVector> apply, Func<SpreadVector, SpreadVector>? precondition, Action<double> report)
{
    private const int MostIterations = 1500;

    /// <summary>The basis grows to about 64 MB, within limits.</summary>
    public static int RestartLength(long nodes) => (int)Math.Clamp(4_000_000 / nodes, 12, 300);

    /// <summary>Returns the solution, and the residual reached relative to b, which is left in b's vector.</summary>
    public (SpreadVector Solution, double Residual) Solve(SpreadVector b, double tolerance)
    {
        var x = team.Load(Quantity.Zero);
        double scale = team.Norm(b), norm = scale;

        // While one step gains a digit or more, a basis would only cost memory.
        for (double before = double.PositiveInfinity; precondition is not null && norm > tolerance * scale && norm < 0.1 * before;)
        {
            (before, norm) = (norm, Step(x, b, precondition));
            report(norm / scale);
        }

        for (int iterations = 0; norm > tolerance * scale;)
        {
            team.Milestone();
            double before = norm;
            norm = Cycle(x, b, norm, scale, tolerance, ref iterations);
            if (iterations >= MostIterations || !(norm < 0.9 * before))
            {
                break;
            }
        }

        return (x, scale > 0 ? norm / scale : 0);
    }

    /// <summary>The multiple of the preconditioned residual that leaves the least residual: GMRES with a basis of one.</summary>
    private double Step(SpreadVector x, SpreadVector residual, Func<SpreadVector, SpreadVector> solve)
    {
        using SpreadVector direction = solve(residual), image = apply(direction);
        var dots = team.Dots(team.CombineInto(image, (1, image), (1, direction)), image, residual);
        var length = Complex.Conjugate(dots[1]) / dots[0].Real;
        team.CombineInto(x, (1, x), (length, direction));
        return team.Norm(team.CombineInto(residual, (1, residual), (-length, image)));
    }

    /// <summary>Improves x from one basis, and returns the norm of the new residual.</summary>
    private double Cycle(SpreadVector x, SpreadVector residual, double norm, double scale, double tolerance, ref int iterations)
    {
        using var arnoldi = new Arnoldi(team, residual, norm);
        var (directions, triangle, rotations, rhs) = (new List<SpreadVector>(), new List<Complex[]>(), new List<(Complex C, Complex S)>(), new List<Complex> { norm });
        for (int j = 0, most = RestartLength(team.Level.Lattice.Count); j < most && rhs[^1].Magnitude > tolerance * scale; j++)
        {
            // The basis is built on the operator less the identity, which is small where the preconditioner is good.
            var vector = arnoldi.Basis[^1];
            directions.Add(precondition?.Invoke(vector) ?? vector);
            var image = apply(directions[j]);
            var column = arnoldi.Extend(precondition is null ? image : team.CombineInto(image, (1, image), (1, directions[j]), (-1, vector)));
            column[j] += 1;
            for (int i = 0; i <= j; i++)
            {
                if (i == j)
                {
                    double length = double.Hypot(column[j].Magnitude, column[j + 1].Magnitude);
                    rotations.Add((column[j] / length, column[j + 1] / length));
                }

                var (c, s) = rotations[i];
                (column[i], column[i + 1]) = (Complex.Conjugate(c) * column[i] + Complex.Conjugate(s) * column[i + 1], c * column[i + 1] - s * column[i]);
            }

            rhs.Add(-rotations[j].S * rhs[j]);
            rhs[j] *= Complex.Conjugate(rotations[j].C);
            triangle.Add(column);
            iterations++;
            report(rhs[^1].Magnitude / scale);
        }

        for (int j = triangle.Count - 1; j >= 0; j--)
        {
            rhs[j] /= triangle[j][j];
            for (int i = 0; i < j; i++)
            {
                rhs[i] -= triangle[j][i] * rhs[j];
            }
        }

        using SpreadVector change = team.Combine([.. directions.Select((direction, j) => (rhs[j], direction))]), changed = apply(change);
        team.CombineInto(x, (1, x), (1, change));
        if (precondition is not null)
        {
            directions.ForEach(direction => direction.Dispose());
        }

        return team.Norm(team.CombineInto(residual, (1, residual), (-1, change), (-1, changed)));
    }
}
