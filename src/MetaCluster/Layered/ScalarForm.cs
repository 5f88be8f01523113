using MetaCluster.Numerics.Dense;

namespace MetaCluster.Layered;

/// <summary>
/// One cross-section on the mesh, for a scalar field. Its unknowns U(x) obey B·U″ + A·U = −f, with B = ∫pφφᵀ and
/// A = ∫qφφᵀ − ∫pφ′φ′ᵀ: (1) of docs/structure-method.md.
/// </summary>
internal sealed class ScalarForm(Mesh mesh, CrossSection section)
{
    /// <summary>A mode whose β² has a larger imaginary part than this is behind no sharp resonance.</summary>
    public const double Lasting = 1e-3;

    /// <summary>A mode whose norm cancels by more than this errs together with its neighbours.</summary>
    public const double MostCancellation = 1.5;

    private readonly LayerStack _stack = mesh.Stack;

    /// <summary>A and B: of the layers and films alone, or with the half spaces.</summary>
    public (ComplexMatrix A, ComplexMatrix B) Matrices(bool halfSpaces = true)
    {
        ComplexMatrix a = new(mesh.Size, mesh.Size), b = new(mesh.Size, mesh.Size);
        foreach (var (nodes, p, q, integrals) in Pieces(halfSpaces))
        {
            var terms =
                nodes.SelectMany((node, i) => node.Terms.Select(term => (Node: i, term.Unknown, term.Weight))).ToList();
            foreach (var (row, column) in terms.SelectMany(_ => terms, (row, column) => (row, column)))
            {
                var (mass, stiffness) = integrals(row.Node, column.Node);
                a[row.Unknown, column.Unknown] += row.Weight * column.Weight * (q * mass - p * stiffness);
                b[row.Unknown, column.Unknown] += row.Weight * column.Weight * p * mass;
            }
        }

        foreach (var (unknown, coefficient) in Films())
        {
            a[unknown, unknown] += coefficient;
        }

        return (a, b);
    }

    /// <summary>The eigenvalues β² of A·V = B·V·β² in a sector, and V as rows, with VᵀBV = 1.</summary>
    public (Complex[] Squares, ComplexMatrix Shapes) Solve(ComplexMatrix a, ComplexMatrix b, Sector sector)
    {
        bool[] free = mesh.Free(section);
        if (sector.Among(unknown => free[unknown]) is not [_, ..] sums)
        {
            return ([], new(0, mesh.Size));
        }

        var (squares, vectors) = SymmetricPencil.Solve(Restricted(a, sums), Restricted(b, sums));
        var shapes = new ComplexMatrix(squares.Length, mesh.Size);
        for (int n = 0; n < squares.Length; n++)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                foreach (var (unknown, weight) in sums[i])
                {
                    shapes[n, unknown] = weight * vectors[n, i];
                }
            }

            squares[n] = Polished(squares[n], shapes.Row(n));
        }

        return (squares, shapes);
    }

    /// <summary>∫|p|φ² over the layers, for each unknown.</summary>
    public double[] Masses()
    {
        double[] masses = new double[mesh.Size];
        foreach (var (nodes, p, _, integrals) in Pieces(halfSpaces: false))
        {
            foreach (var (i, node) in nodes.Index())
            {
                masses[node.Unknown] += (p * integrals(i, i).Mass).Magnitude;
            }
        }

        return masses;
    }

    /// <summary>A matrix in the basis of some sums of the unknowns.</summary>
    private static ComplexMatrix Restricted(ComplexMatrix matrix, (int Unknown, double Weight)[][] sums) =>
        ComplexMatrix.Of(sums.Length, sums.Length, (i, j) =>
        {
            Complex entry = 0;
            foreach (var row in sums[i])
            {
                foreach (var column in sums[j])
                {
                    entry += row.Weight * column.Weight * matrix[row.Unknown, column.Unknown];
                }
            }

            return entry;
        });

    /// <summary>
    /// A sharp resonance magnifies the rounding of a guided wave's β², which comes from a short element's large entries
    /// in A. Rayleigh's quotient UᵀAU/UᵀBU is free of it, if slopes are taken from differences.
    /// </summary>
    private Complex Polished(Complex square, ComplexMatrix shape)
    {
        if (Math.Abs(square.Imaginary) > Lasting || square.Real < -1)
        {
            return square;
        }

        var (above, below, size) = (Complex.Zero, Complex.Zero, 0.0);
        foreach (var (nodes, p, q, integrals) in Pieces(halfSpaces: true))
        {
            Complex[] u = Array.ConvertAll(nodes, node => node.In(shape));
            Complex squares = 0, slopes = 0;
            for (int i = 0; i < u.Length; i++)
            {
                for (int j = 0; j < u.Length; j++)
                {
                    var (mass, stiffness) = integrals(i, j);
                    squares += mass * u[i] * u[j];
                    slopes += stiffness * (u[i] - u[0]) * (u[j] - u[0]);
                }
            }

            (above, below) = (above + q * squares - p * slopes, below + p * squares);
            size += (p * squares).Magnitude;
        }

        foreach (var (unknown, coefficient) in Films())
        {
            above += coefficient * shape[0, unknown] * shape[0, unknown];
        }

        return size < MostCancellation * below.Magnitude ? above / below : square;
    }

    /// <summary>The elements and the links of the chains, with ∫φφ and ∫φ′φ′ for each pair of their nodes.</summary>
    private IEnumerable<Patch> Pieces(bool halfSpaces)
    {
        (Complex P, Complex Q, Complex Stiff) Of(Complex epsilon)
        {
            Complex p = _stack.P(epsilon), loss = new(0, section.Loss * p.Magnitude);
            return (p, _stack.Q(epsilon) + loss, 1 - loss / p);
        }

        foreach (var ((layer, _, length, degree), nodes) in mesh.Elements.Where(own => own.Element.Layers == 1))
        {
            var (basis, (p, q, stiff)) = (LobattoBasis.Of(degree), Of(section.Permittivities[layer]));
            yield return new(
                nodes, p, q, (i, j) => (basis.Mass[i, j] * length / 2, stiff * (basis.Stiffness[i, j] * 2 / length)));
        }

        foreach (var (element, nodes) in mesh.Elements.Where(own => own.Element.Layers > 1))
        {
            var (span, media) = (mesh.Spans[element.Layer], section.Permittivities[element.Layer..]);
            for (int first = 0, end = 1; end <= element.Layers; end++)
            {
                if (end == element.Layers || media[end] != media[first])
                {
                    var (from, to, (p, q, stiff)) = (first, end, Of(media[first]));
                    yield return new(nodes, p, q, (i, j) =>
                        (span.Over(from, to, i, j).Mass, stiff * span.Over(from, to, i, j).Stiffness));
                    first = end;
                }
            }
        }

        foreach (var (side, length, nodes) in halfSpaces ? mesh.Links : [])
        {
            var (p, q, stiff) = Of(_stack.Permittivity(side));
            yield return new(nodes, p, q, (i, j) => (length / 4, (i == j ? stiff : -stiff) / length));
        }
    }

    /// <summary>What the films add to the diagonal of A.</summary>
    private IEnumerable<(int Unknown, Complex Coefficient)> Films()
    {
        foreach (var (face, film) in section.Interfaces.Index().Where(own => mesh.Face(own.Index).Mean >= 0))
        {
            yield return (mesh.Face(face).Mean, film.HasMean ? Complex.ImaginaryOne * film.Mean : 0);
            if (film.HasJump)
            {
                yield return (mesh.Face(face).Jump, Complex.ImaginaryOne * film.Jump);
            }
        }
    }

    private sealed record Patch(
        MeshNode[] Nodes, Complex P, Complex Q, Func<int, int, (Complex Mass, Complex Stiffness)> Integrals);
}
