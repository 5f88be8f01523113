using MetaCluster.Blocks;
using MetaCluster.Sheets.Blocks;

namespace MetaCluster.Sheets.Steps;

/// <summary>A block of a sheet's lattice or of its modal method: whichever its first command is meant for.</summary>
internal sealed class EitherBlock(Problem problem, int index) : IBlock
{
    private IBlock? _block;

    private enum Method : byte
    {
        None,
        Lattice,
        Modal,
    }

    public double[] Execute(BlockCommand command) =>
        (_block ??= Create(SheetBlock.Protocol.Accepts(command) ? Method.Lattice : Method.Modal)).Execute(command);

    public void Save(Stream destination)
    {
        var method = _block is null ? Method.None : _block is SheetBlock ? Method.Lattice : Method.Modal;
        destination.WriteByte((byte)method);
        _block?.Save(destination);
    }

    public void Load(Stream source)
    {
        var method = (Method)source.ReadByte();
        _block = method == Method.None ? null : Create(method);
        _block?.Load(source);
    }

    private IBlock Create(Method method) =>
        method == Method.Lattice ? new SheetBlock(problem, index) : SheetGeometry.Plan(problem).CreateBlock(index);
}
