using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;

namespace Fluxoid.Workbench;

/// <summary>The workbench's web server, on loopback only.</summary>
public static class WorkbenchServer
{
    /// <summary>
    /// Serves until cancelled or interrupted. <paramref name="listening"/> gets the page's address, with its token.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or the port cannot be listened on.</exception>
    /// <exception cref="NoAnswerException">This build has no page.</exception>
    public static async Task RunAsync(
        WorkbenchOptions options,
        Action<string> listening,
        CancellationToken cancellation
    )
    {
        Check(options);
        var file = options.File is null ? null : new OpenedFile(options.File);

        // A file that cannot be read is refused now, and not in the browser.
        file?.Read();

        await using var app = Build(options.Listen);
        using var computer = new Computer(options.Threads, app.Lifetime.ApplicationStopping);
        var guard = new Guard();
        app.Run(new Routes(options, file, guard, computer).Handle);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            string reason = error.GetBaseException().Message;
            throw new InputException(
                $"cannot listen on port {options.Listen} ({reason}); choose another, or 0 for any free one"
            );
        }
        listening($"{app.Urls.Single()}/?token={guard.Token}");
        await app.WaitForShutdownAsync(cancellation);
    }

    private static void Check(WorkbenchOptions options)
    {
        if (!Page.IsEmbedded)
            throw new NoAnswerException(
                "this build has no workbench page, because it was made without Node; "
                    + "install Node.js 20 or later with npm, and build again"
            );
        if (options.Listen is < 0 or > IPEndPoint.MaxPort)
            throw new InputException($"the port to listen on must be from 0 to {IPEndPoint.MaxPort}");
        if (options.File is "")
            throw new InputException("the file's name is empty");
    }

    private static WebApplication Build(int port)
    {
        // The empty builder reads no configuration: an appsettings.json or a variable must not add an address.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = Caps.RequestBytes;
            kestrel.AddServerHeader = false;
        });
        return builder.Build();
    }
}
