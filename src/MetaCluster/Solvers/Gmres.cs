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

    /// <summary>Returns the solution, and the residual reached relative to b.</summary>
    public (SpreadVector Solution, double Residual) Solve(SpreadVector b, double tolerance)
    {
        var x = team.Load(Quantity.Zero);
        double scale = team.Norm(b), norm = scale;
        using var residual = team.Combine((1, b));
        for (int iterations = 0; norm > tolerance * scale;)
        {
            double before = norm;
            norm = Cycle(x, residual, norm, scale, tolerance, ref iterations);
            if (norm > tolerance * scale)
            {
                using (var image = apply(x))
                {
                    norm = team.Norm(team.CombineInto(residual, (1, b), (-1, x), (-1, image)));
                }

                team.Milestone();
                if (iterations >= MostIterations || !(norm < 0.9 * before))
                {
                    break;
                }
            }
        }

        return (x, scale > 0 ? norm / scale : 0);
    }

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

        team.CombineInto(x, [(1, x), .. directions.Select((direction, j) => (rhs[j], direction))]);
        if (precondition is not null)
        {
            directions.ForEach(direction => direction.Dispose());
        }

        return rhs[^1].Magnitude;
    }
}
