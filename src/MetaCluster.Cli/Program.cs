using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using MetaCluster.Cli.Runs;

namespace MetaCluster.Cli;

/// <summary>Lists the commands, and turns whatever goes wrong into one line and an exit status.</summary>
internal static class Program
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var root = new Command(
            "metacluster", "Solves wave scattering off metasurfaces: ray optics, its corrections, and the exact field.")
        {
            new HelpOption(),
            new VersionOption(),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            RunCommand.Create(terminal),
            OptimizeCommand.Create(terminal),
            GradientCommand.Create(terminal),
            Sweeps.SweepCommand.Create(terminal),
            ResonancesCommand.Create(terminal),
            Nodes.NodeCommand.Create(terminal),
            Nodes.StatusCommand.Create(terminal),
        };
        Examples.Add(
            root, "metacluster init lens.toml", "metacluster check lens.toml", "metacluster run lens.toml --set D=200");
        Examples.ShowInHelp(root, terminal);

        try
        {
            var parse = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
            if (parse.Errors.Count > 0)
            {
                Usage.Explain(parse, terminal);
                return ExitCode.BadInput;
            }

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            int status = await parse.InvokeAsync(configuration, cancellation);
            return args.Length > 0 ? status : ExitCode.BadInput;
        }
        catch (Exception e)
        {
            terminal.Fail(e is OperationCanceledException ? "Interrupted." : e.Message);
            return ExitCode.Of(e);
        }
    }

    private static int Main(string[] args)
    {
        using var profile = StartupProfile.Start(args);
        HugePages.Request();
        int status = RunUntilSignalAsync(args).GetAwaiter().GetResult();
        profile?.IsComplete = status == 0;
        return status;
    }

    private static async Task<int> RunUntilSignalAsync(string[] args)
    {
        // A signal asks the command to stop in good order, and Ctrl-C after that ends the process. SIGTERM never
        // does: a scheduler sends it to a whole job, and each script on the way passes it on again.
        using var stop = new CancellationTokenSource();
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = signal.Signal == PosixSignal.SIGTERM || !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        return await RunAsync(args, Terminal.OfProcess(), stop.Token);
    }
}
