using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Output;

/// <summary>The picture that <c>--plot</c> asks for, if it does.</summary>
internal sealed class PlotOutput
{
    private readonly Call call;
    private readonly PictureFormat format;

    /// <summary>Checks that the picture can be drawn.</summary>
    public PlotOutput(Call call)
    {
        this.call = call;
        if (call.Get(Flags.Plot) is not { } path)
            return;
        format = Values.Extension<PictureFormat>(path)
            ?? throw new InputException($"--plot takes a file that ends in .png or .svg, not '{path}'");
        PlotFont.Install();
    }

    /// <summary>Draws and writes the picture. Ctrl-C gives it up, and leaves time to print the result.</summary>
    public void Deliver(Func<Figure> draw)
    {
        if (call.File(Flags.Plot) is not { } file)
            return;
        try
        {
            byte[] picture = call.UnlessInterrupted(() => draw().Encode(format));
            file.Write(stream => stream.Write(picture));
        }
        catch (OperationCanceledException) when (call.IsInterrupted)
        {
            // An interrupted run changes no file, so the picture is no longer needed.
        }
    }
}
