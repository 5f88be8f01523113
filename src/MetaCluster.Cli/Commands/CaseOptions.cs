using System.CommandLine;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;

namespace MetaCluster.Cli;

/// <summary>The arguments of every command that reads a case.</summary>
internal sealed class CaseOptions
{
    private readonly Argument<string> _case = new("CASE.toml") { Description = "The case file." };

    private readonly Option<string[]> _settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Replace an entry of [parameters] by a number or a formula. May be repeated.",
    };

    private readonly Option<string> _operator = new("--operator")
    {
        HelpName = "fast|direct",
        Description = "fast (the default) has linear cost; direct sums dense kernel rows, as a check.",
    };

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for results. By default it is named after the case, in the current folder.",
    };

    public void AddTo(Command command)
    {
        _operator.AcceptOnlyFromAmong("fast", "direct");
        command.Add(_case);
        command.Add(_settings);
        command.Add(_operator);
    }

    public void AddOutTo(Command command)
    {
        _out.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
            {
                result.AddError("--out needs the name of a folder.");
            }
        });
        command.Add(_out);
    }

    public CaseFile Open(ParseResult parse) => CaseFile.Open(parse.GetRequiredValue(_case), parse.GetValue(_settings));

    public Case Load(ParseResult parse)
    {
        var loaded = Open(parse).Load();
        return loaded with { Problem = Apply(parse, loaded.Problem) };
    }

    public string Out(ParseResult parse, string suffix = "results") =>
        parse.GetValue(_out) ?? $"{Path.GetFileNameWithoutExtension(parse.GetRequiredValue(_case))}.{suffix}";

    public Problem Apply(ParseResult parse, Problem problem) => parse.GetValue(_operator) != "direct" ? problem
        : problem.Scatterer.Section == "surface" ? problem with { Operator = OperatorKind.Direct }
        : throw new InputException(
            new("--operator direct"),
            $"This checks a sheet's kernel, and the case has a [{problem.Scatterer.Section}].");
}
