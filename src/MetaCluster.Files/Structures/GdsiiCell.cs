using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>A drawn element of a cell, in steps of the grid. One that is no pillar has a width of NaN.</summary>
internal readonly record struct DrawnShape(int Layer, int Datatype, Fin Pillar);

/// <summary>The steps of an array, and what the x and y of its cell become.</summary>
internal sealed record CopyAxes(Vertex Column, Vertex Row, Vertex X, Vertex Y)
{
    public static CopyAxes Plain { get; } = new(default, default, new(1, 0), new(0, 1));
}

internal readonly record struct CellCopies(GdsiiCell Cell, Vertex Origin, int Columns, int Rows, CopyAxes Axes);

/// <summary>A cell of a GDSII file: what it draws, and the cells that it places.</summary>
internal sealed class GdsiiCell(string name)
{
    public string Name => name;

    public bool IsDefined { get; set; }

    public bool IsPlaced { get; set; }

    public List<DrawnShape> Shapes { get; } = [];

    public List<CellCopies> Copies { get; } = [];
}
