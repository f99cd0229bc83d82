using System.CommandLine.Parsing;

namespace Fluxoid.Cli.Arguments;

/// <summary>Turns a command line that did not parse into one message with a likely fix.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        bool hasSubcommand = parsed.CommandResult.Command != parsed.RootCommandResult.Command;
        string? mistake = hasSubcommand
            ? MissingValue(parsed) ?? UnknownFlag(parsed) ?? ExtraWord(parsed) ?? OtherMistake(parsed)
            : MissingCommand(parsed);
        if (mistake is not null)
            throw new InputException(mistake);
    }

    private static string? MissingCommand(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            var commands = parsed.CommandResult.Command.Subcommands.Select(command => command.Name);
            return File.Exists(word)
                ? $"give a command first, as in 'fluxoid analyze {word}'"
                : $"unknown command '{word}'{Spelling.Suggest(word, commands)}";
        }
        return parsed.Errors is [var error, ..] ? $"{error.Message.TrimEnd('.')}; see 'fluxoid --help'" : null;
    }

    /// <summary>A flag takes the next word, even another flag, so that an expression may begin with a minus.</summary>
    private static string? MissingValue(ParseResult parsed)
    {
        var flagNames = parsed.CommandResult.Command.Options.Select(option => option.Name).ToHashSet();
        var given = parsed.CommandResult.Children.OfType<OptionResult>();
        var greedy = given.FirstOrDefault(result => result.Tokens.Any(token => flagNames.Contains(token.Value)));
        return greedy is null ? null : NeedsValue(greedy.Option);
    }

    private static string? UnknownFlag(ParseResult parsed)
    {
        // A misspelt flag before the file is taken for the file.
        var argumentTokens = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        var looseWords = argumentTokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        string? flag = looseWords.FirstOrDefault(LooksLikeFlag)?.Split('=')[0];
        if (flag is null)
            return null;

        var command = parsed.CommandResult.Command;
        if (flag == Flags.Json.Name && command.Options.Contains(Flags.Format))
            return $"{command.Name} writes a table; use --format json";
        var known = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).DefaultIfEmpty("--help");
        return $"{command.Name} has no flag {flag}{Spelling.Suggest(flag, known)}";
    }

    private static bool LooksLikeFlag(string word)
    {
        if (word.Length < 2 || word[0] != '-')
            return false;
        bool isNumber = word[1] == '.' || char.IsAsciiDigit(word[1]);
        return !isNumber && !File.Exists(word);
    }

    private static string? ExtraWord(ParseResult parsed)
    {
        const string Advice = "put quotes round a value that has spaces, and repeat a flag for each of its values";
        return parsed.UnmatchedTokens is [var word, ..] ? $"unexpected '{word}'; {Advice}" : null;
    }

    private static string? OtherMistake(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
            return null;
        var error = parsed.Errors[0];
        string command = parsed.CommandResult.Command.Name;
        string help = $"'fluxoid {command} --help'";
        return error.SymbolResult switch
        {
            OptionResult { Tokens.Count: > 1, Option.Arity.MaximumNumberOfValues: 1 } flag =>
                $"{flag.Option.Name} is given more than once; keep one",
            OptionResult { Option.HelpName: not null, IdentifierTokenCount: 0 } flag =>
                $"{command} needs {flag.Option.Name} {flag.Option.HelpName}; see {help}",
            OptionResult { Option.HelpName: not null } flag => NeedsValue(flag.Option),
            ArgumentResult missing when missing.Argument == Flags.CircuitFile =>
                $"{command} needs a circuit file; 'fluxoid example snail -o snail.yaml' writes one to start from",
            ArgumentResult { Argument.Name: "JOB" } => $"{command} needs a job file; {help} shows one",
            _ => $"{error.Message.TrimEnd('.')}; see {help}",
        };
    }

    private static string NeedsValue(Option option) =>
        $"{option.Name} needs a value: {option.Aliases.FirstOrDefault(option.Name)} {option.HelpName}";
}
