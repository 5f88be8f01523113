using System.Globalization;
using MetaCluster.Cluster.Network;
using MetaCluster.Files.Input;
using MetaCluster.Runs.Text;

namespace MetaCluster.Api;

/// <summary>Keeps the caller's culture out of a public call, and lets only public exceptions back.</summary>
internal static class Boundary
{
    public static T Cross<T>(Func<T> work)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return work();
        }
        catch (Exception e) when (!IsPublic(e))
        {
            throw Translate(e);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>The culture that an async method sets ends with it.</summary>
    public static async Task<T> CrossAsync<T>(Func<Task<T>> work)
    {
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return await work().ConfigureAwait(false);
        }
        catch (Exception e) when (!IsPublic(e))
        {
            throw Translate(e);
        }
    }

    public static string Print(int? width, Action<Printer> print) => Cross(() =>
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        print(new(text) { OutWidth = () => width });
        return text.ToString();
    });

    public static Exception Translate(Exception fault) => Faults.Cause(fault) switch
    {
        var known when IsPublic(known) => known,
        InputException bad => new CaseException(bad.Message, bad),
        SettingException bad => new CaseException($"{bad.Option}: {bad.Message}", bad),
        _ => new SessionException(Faults.Explain(fault), fault),
    };

    private static bool IsPublic(Exception e) => e is CaseException or SessionException or OperationCanceledException;
}
