using System.CommandLine.Parsing;

namespace Fluxoid.Cli.Arguments;

/// <summary>Turns a command line that did not parse into one message with a likely fix.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command == parsed.RootCommandResult.Command)
        {
            if (parsed.UnmatchedTokens is [var word, ..])
                throw new InputException(
                    File.Exists(word)
                        ? $"give a command first, as in 'fluxoid analyze {word}'"
                        : $"unknown command '{word}'{Spelling.Suggest(word, command.Subcommands.Select(each => each.Name))}"
                );
            if (parsed.Errors is [var first, ..])
                throw new InputException($"{first.Message.TrimEnd('.')}; see 'fluxoid --help'");
            return;
        }

        // A flag takes the next word whatever it is, so that an expression may begin with a minus.
        foreach (
            var result in parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(result => result.Tokens.Any(token => command.Options.Any(option => option.Name == token.Value)))
        )
            throw new InputException(NeedsValue(result.Option));

        // A misspelt flag before the file is taken for the file.
        var loose = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (
            loose.FirstOrDefault(word => word is ['-', not ('.' or (>= '0' and <= '9')), ..] && !File.Exists(word)) is
            { } flag
        )
            throw new InputException(UnknownFlag(command, flag.Split('=')[0]));
        if (parsed.UnmatchedTokens is [var extra, ..])
            throw new InputException(
                $"unexpected '{extra}'; put quotes round a value that has spaces, and repeat a flag for each of its values"
            );
        if (parsed.Errors is [var error, ..])
            throw new InputException(Explain(command, error));
    }

    private static string UnknownFlag(Command command, string flag) =>
        flag == Flags.Json.Name && command.Options.Contains(Flags.Format)
            ? $"{command.Name} writes a table; use --format json"
            : $"{command.Name} has no flag {flag}{Spelling.Suggest(flag, command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).DefaultIfEmpty("--help"))}";

    private static string NeedsValue(Option option) =>
        $"{option.Name} needs a value: {option.Aliases.FirstOrDefault(option.Name)} {option.HelpName}";

    private static string Explain(Command command, ParseError error) =>
        error.SymbolResult switch
        {
            OptionResult { Tokens.Count: > 1, Option: var option } when option.Arity.MaximumNumberOfValues == 1 =>
                $"{option.Name} is given more than once; keep one",
            OptionResult { Option: { HelpName: { } value } option, IdentifierTokenCount: 0 } =>
                $"{command.Name} needs {option.Name} {value}; see 'fluxoid {command.Name} --help'",
            OptionResult { Option: { HelpName: not null } option } => NeedsValue(option),
            ArgumentResult { Argument: var argument } when argument == Flags.CircuitFile =>
                $"{command.Name} needs a circuit file; 'fluxoid example snail -o snail.yaml' writes one to start from",
            ArgumentResult { Argument: var argument } when argument.Name == "JOB" =>
                $"{command.Name} needs a job file; 'fluxoid {command.Name} --help' shows one",
            _ => $"{error.Message.TrimEnd('.')}; see 'fluxoid {command.Name} --help'",
        };
}
