using System.Diagnostics;
using System.Net;
using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Membership;

/// <summary>A member, and for a node that answered, what it is doing.</summary>
internal sealed record MemberStatusLine(MemberView Member, WorkerReport? Report);

/// <summary>Asks a cluster who is in it, without joining. Answers come back over the same connections, so it listens on loopback alone.</summary>
internal static class Census
{
    private static readonly TimeSpan s_answerTime = TimeSpan.FromSeconds(2);

    /// <exception cref="RunException">No cluster answered in time, or it is of another version.</exception>
    public static async Task<MemberStatusLine[]> TakeAsync(NetworkSettings settings, TimeSpan patience, Action<string> notice, CancellationToken cancellation)
    {
        await settings.BindAsync().ConfigureAwait(false);
        var loopback = new IPEndPoint(IPAddress.Loopback, 0);
        var system = ClusterSystem.Create(settings, new(loopback, loopback), isWorker: false, notice);
        try
        {
            async Task<Card?> AskAsync(IPEndPoint node, TimeSpan time)
            {
                try
                {
                    object answer = await ClusterSystem.GateOf(system, node).Ask(new Inquiry(settings.Release, null), time, cancellation).ConfigureAwait(false);
                    return answer is Foreign foreign ? throw new RunException(settings.Mismatch(node.ToString(), foreign.Release)) : answer as Card;
                }
                catch (AskTimeoutException)
                {
                    return null;
                }
            }

            var clock = Stopwatch.StartNew();
            do
            {
                var pause = Task.Delay(s_answerTime / 4, cancellation);
                var seeds = await settings.ResolveSeedsAsync(cancellation).ConfigureAwait(false);
                await foreach (var answer in Task.WhenEach(seeds.Where(seed => settings.Permits(seed.Address)).Select(seed => AskAsync(seed, s_answerTime))).ConfigureAwait(false))
                {
                    if (await answer.ConfigureAwait(false) is { Self: not null } card)
                    {
                        return await Task.WhenAll(card.Members.Select(async member => new MemberStatusLine(
                            member,
                            member.IsWorker && member.State != MemberState.Unreachable && settings.Permits(member.Address.Address)
                                ? (await AskAsync(member.Address, 2 * s_answerTime).ConfigureAwait(false))?.Worker
                                : null))).ConfigureAwait(false);
                    }
                }

                await pause.ConfigureAwait(false);
            }
            while (clock.Elapsed < patience);
            throw new RunException(settings.Silence);
        }
        finally
        {
            await Task.WhenAny(system.Terminate(), Task.Delay(s_answerTime / 2, CancellationToken.None)).ConfigureAwait(false);
        }
    }
}
