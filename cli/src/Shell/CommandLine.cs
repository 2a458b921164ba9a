using System.CommandLine;
using System.CommandLine.Parsing;
using Symbol = System.CommandLine.Symbol;

namespace Manet.Cli;

/// <summary>
/// Turns the words of a command line into an <see cref="Invocation"/>. Values stay text here, so that a suite's are
/// read by the same code.
/// </summary>
internal static class CommandLine
{
    public static readonly Flag Json = Flag.Switch("json", "Print the result as one JSON object.");

    /// <summary>Null if the words asked only for help or the version, which has then been printed.</summary>
    public static (CliCommand Command, Invocation Invocation)? Parse(
        IReadOnlyList<CliCommand> commands,
        IReadOnlyList<string> words,
        Terminal terminal,
        RunContext context
    )
    {
        var offered = commands.Where(command => !command.IsHidden).Select(command => command.Name);
        var chosen =
            words is [var first, ..] && !first.StartsWith('-')
                ? commands.FirstOrDefault(command => command.Name == first)
                    ?? throw InputException.Unknown("command", first, offered)
                : null;
        var root = new RootCommand(
            "Proves, checks and simulates routing protocols for mobile ad hoc networks. Start with: manet verify"
        )
        {
            HelpName = "manet",
        };
        root.Directives.Clear();
        List<(Flag Flag, Symbol Symbol)> symbols = [];
        foreach (var command in chosen is null ? commands : [chosen])
        {
            root.Add(Declare(command, symbols));
        }

        var parsed = root.Parse(
            words.Count == 0 ? ["--help"] : words,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Action is { ClearsParseErrors: true } && parsed.Errors.Count == 0)
        {
            parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error });
            return null;
        }

        RefuseErrors(
            parsed,
            words,
            chosen ?? throw new InputException($"start with a command: {string.Join(", ", offered)}")
        );
        var invocation = new Invocation(chosen, context);
        foreach (var (flag, symbol) in symbols)
        {
            if (
                parsed.GetResult(symbol) is { } result and not OptionResult { Implicit: true }
                && (flag.Kind == FlagKind.Switch || result.Tokens.Count > 0)
            )
            {
                invocation.Give(
                    flag,
                    flag.Kind == FlagKind.Switch ? ["true"] : result.Tokens.Select(token => token.Value)
                );
            }
        }

        return (chosen, invocation);
    }

    private static Command Declare(CliCommand command, List<(Flag, Symbol)> symbols)
    {
        var declared = new Command(command.Name, command.Summary) { Hidden = command.IsHidden };
        foreach (var operand in command.Operands)
        {
            Argument argument =
                operand.Kind == FlagKind.Repeated
                    ? new Argument<string[]>(operand.ValueName) { Arity = ArgumentArity.ZeroOrMore }
                    : new Argument<string>(operand.ValueName) { Arity = ArgumentArity.ZeroOrOne };
            argument.Description = operand.Summary;
            declared.Add(argument);
            symbols.Add((operand, argument));
        }

        foreach (var flag in command.Flags.Append(Json))
        {
            System.CommandLine.Option option = flag.Kind switch
            {
                FlagKind.Switch => new Option<bool>("--" + flag.Name) { Arity = ArgumentArity.Zero },
                FlagKind.Value => new Option<string>("--" + flag.Name) { HelpName = flag.ValueName },
                _ => new Option<string[]>("--" + flag.Name)
                {
                    HelpName = flag.ValueName,
                    Arity = ArgumentArity.OneOrMore,
                },
            };
            option.Description = flag.Summary;
            declared.Add(option);
            symbols.Add((flag, option));
        }

        return declared;
    }

    private static void RefuseErrors(ParseResult parsed, IReadOnlyList<string> words, CliCommand command)
    {
        // The parser takes a misspelt option for an operand or a value if it can. One after = is meant as a value.
        if (
            parsed
                .Tokens.Where(token => token.Type == TokenType.Argument)
                .Select(token => token.Value)
                .Concat(parsed.UnmatchedTokens)
                .FirstOrDefault(word =>
                    word.StartsWith("--", StringComparison.Ordinal)
                    && !command.Flags.Any(flag => words.Contains($"--{flag.Name}={word}"))
                ) is
            { } misspelt
        )
        {
            string[] known = [.. command.Flags.Append(Json).Select(flag => "--" + flag.Name)];
            throw known.Contains(misspelt)
                ? new InputException($"the option before '{misspelt}' lacks its value")
                : InputException.Unknown($"{command.Name} option", misspelt.Split('=')[0], known);
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException($"{error.Message} See: manet {command.Name} --help");
        }
    }
}
