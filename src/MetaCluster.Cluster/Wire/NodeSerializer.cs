using System.Net;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Cluster.Wire;

/// <summary>
/// Puts <see cref="NodeMessage"/>s into MessagePack for Akka. The identifier, the "foreign" message and the release
/// at the head of an inquiry must never change: they are how any two versions tell each other that they differ.
/// </summary>
internal sealed class NodeSerializer(ExtendedActorSystem system, Release release) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7400;

    public override string Manifest(object o) => o switch
    {
        Inquiry => "inquiry",
        Foreign => "foreign",
        Card => "card",
        _ => throw new SerializationException($"{o.GetType().Name} is not a message between nodes."),
    };

    public override byte[] ToBinary(object obj)
    {
        WireWriter w = new(), body = new();
        return (obj switch
        {
            Inquiry m => Write(w, m.Release).Array(body.Optional(m.Card, card => Write(body, card)).Written.Span),
            Foreign m => Write(w, m.Release).Flag(m.IsInquiry).Flag(m.IsMember),
            Card m => Write(w, m),
            _ => throw new SerializationException($"{obj.GetType().Name} is not a message between nodes."),
        }).Written.ToArray();
    }

    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return WireReader.Parse<NodeMessage>(bytes, r => manifest switch
            {
                "inquiry" => ReadInquiry(ReadRelease(r), r.Array<byte>()),
                "foreign" => new Foreign(ReadRelease(r), r.Flag(), r.Flag()),
                "card" => ReadCard(r),
                _ => throw new InvalidDataException("The message is of an unknown kind."),
            });
        }
        catch (InvalidDataException error)
        {
            // Akka drops a message that fails so, and keeps the connection.
            throw new SerializationException(error.Message, error);
        }
    }

    public static WireWriter Write(WireWriter w, Release release) => w.Integer(release.Protocol).Text(release.Version);

    public static Release ReadRelease(WireReader r) => new(r.Integer(), r.Text());

    private static WireWriter Write(WireWriter w, Card card) => w
        .Text(card.Address.ToString())
        .Integer(card.Incarnation)
        .Flag(card.MayFound)
        .List(
            card.Members,
            m => w.Text(m.Address.ToString()).Integer(m.Incarnation).Flag(m.IsWorker).Integer((int)m.State))
        .Optional(card.Worker, m => w.Integer(m.Threads).Integer(m.Memory).Integer(m.Jobs).Integer(m.Blocks)
            .Integer(m.Steps).Integer(m.Points).Integer(m.BytesIn).Integer(m.BytesOut));

    private static Card ReadCard(WireReader r) => new(
        ReadAddress(r),
        r.Integer(),
        r.Flag(),
        r.List(() => new MemberView(ReadAddress(r), r.Integer(), r.Flag(), r.Choice<MemberState>())),
        r.Flag() ? new(r.Integer(), r.Long(), r.Integer(), r.Integer(), r.Long(), r.Long(), r.Long(), r.Long()) : null);

    public static IPEndPoint ReadAddress(WireReader r) => IPEndPoint.TryParse(r.Text(), out var address)
        ? address
        : throw new InvalidDataException("An address is malformed.");

    private NodeMessage ReadInquiry(Release other, byte[] body) => release.WorksWith(other)
        ? new Inquiry(other, WireReader.Parse(body, r => r.Flag() ? ReadCard(r) : null))
        : new Foreign(other, IsInquiry: true, IsMember: false);
}
