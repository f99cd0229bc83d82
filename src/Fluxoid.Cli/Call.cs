namespace Fluxoid.Cli;

/// <summary>One run of a subcommand: its flags, the files that it may write, and the means to stop it.</summary>
internal sealed class Call : IDisposable
{
    /// <summary>As much as the library gives its own workers.</summary>
    private const int StackBytes = 16 << 20;

    private static readonly RunOptions Defaults = new();

    private readonly ParseResult parsed;
    private readonly OutputFiles files = new();
    private readonly Interruption interruption;
    private ProgressBar? progressBar;

    public Call(ParseResult parsed)
    {
        this.parsed = parsed;
        interruption = new(files.Discard, AnnounceInterruption);
    }

    public int Status { get; set; } = ExitStatus.Done;

    public CancellationToken Cancellation => interruption.Token;

    public bool IsInterrupted => Cancellation.IsCancellationRequested;

    /// <summary>Where the result goes.</summary>
    public Destination Output => File(Flags.Output) ?? Destination.StandardOutput;

    public bool WantsPlot => File(Flags.Plot) is not null;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>The values of a repeatable flag, or null if it was not given.</summary>
    public string[]? Any(Option<string[]> option)
    {
        string[]? values = Get(option);
        return values is [] ? null : values;
    }

    /// <summary>Whether the command has a flag, given or not.</summary>
    public bool Offers(Option flag) => parsed.CommandResult.Command.Options.Contains(flag);

    /// <summary>The file that a flag names, once it is open.</summary>
    public Destination? File(Option flag) => files.Find(flag);

    /// <summary>Checks the outputs before any work is done. None may be an input, or another output.</summary>
    public void OpenOutputs(IReadOnlyList<string> inputs)
    {
        foreach (var flag in new[] { Flags.Output, Flags.Plot, Flags.Write })
        {
            if (Get(flag) is { } path)
                files.Open(flag, path, inputs);
        }
    }

    /// <summary>The user's threads and budget, and the token that Ctrl-C cancels.</summary>
    public RunOptions RunOptions() =>
        new()
        {
            Threads = this.Count(Flags.Threads, least: 0) ?? Defaults.Threads,
            Budget = this.Positive(Flags.Budget) ?? Defaults.Budget,
            Cancellation = Cancellation,
        };

    /// <summary>Runs the library under a progress bar.</summary>
    public T Compute<T>(Func<RunOptions, T> work)
    {
        using var bar = StartProgressBar();
        return work(RunOptions() with { Progress = bar });
    }

    /// <summary>The same, for work that writes its own result.</summary>
    public void Compute(Action<RunOptions> work)
    {
        using var bar = StartProgressBar();
        work(RunOptions() with { Progress = bar });
    }

    /// <summary>Runs work on a thread of its own, which Ctrl-C leaves behind whether or not the work stops.</summary>
    /// <exception cref="OperationCanceledException">The run was interrupted.</exception>
    public T UnlessInterrupted<T>(Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>();
        Cancellation.ThrowIfCancellationRequested();
        new Thread(Work, StackBytes) { IsBackground = true }.Start();
        return outcome.Task.WaitAsync(Cancellation).GetAwaiter().GetResult();

        void Work()
        {
            try
            {
                outcome.SetResult(work());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        }
    }

    /// <summary>Puts the finished files in place, unless the run was stopped, and returns the exit status.</summary>
    public int Finish()
    {
        if (interruption.TryConclude(files.Commit))
            return Status;
        AnnounceInterruption();
        return ExitStatus.Interrupted;
    }

    public void Dispose()
    {
        files.Dispose();
        interruption.Dispose();
    }

    private ProgressBar? StartProgressBar()
    {
        progressBar = Console.IsErrorRedirected ? null : new(parsed.CommandResult.Command.Name);
        return progressBar;
    }

    private void AnnounceInterruption()
    {
        progressBar?.Dispose();
        Terminal.Tell(files.IsEmpty ? "interrupted" : "interrupted; no file was changed");
    }
}
