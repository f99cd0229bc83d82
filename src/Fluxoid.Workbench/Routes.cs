namespace Fluxoid.Workbench;

/// <summary>Every route, and the status of each kind of failure.</summary>
internal sealed class Routes(WorkbenchOptions options, OpenedFile? file, Guard guard, Computer computer)
{
    public async Task Handle(HttpContext context)
    {
        var response = context.Response;
        Guard.Protect(response);
        if (guard.Objection(context.Request) is { } objection)
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            response.ContentType = "text/plain";
            await response.WriteAsync(objection);
            return;
        }
        try
        {
            await Dispatch(context);
        }
        catch (InputException error)
        {
            var reply = Reply.Error(error.Cause, error.Line, error.Column);
            await response.Send(reply, StatusCodes.Status400BadRequest);
        }
        catch (NoAnswerException error)
        {
            await response.Send(Reply.Error(error.Message), StatusCodes.Status422UnprocessableEntity);
        }
        catch (BadHttpRequestException error)
        {
            await response.Send(Reply.Error(error.Message), error.StatusCode);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync(error.ToString());
            var reply = Reply.Error($"a fault in Fluxoid, with details in the terminal: {error.Message}");
            await response.Send(reply, StatusCodes.Status500InternalServerError);
        }
    }

    private Task Dispatch(HttpContext context) =>
        (context.Request.Method, context.Request.Path.Value) switch
        {
            ("GET", "/") => Page.Send(context.Response, "index.html", "text/html", guard.Token),
            ("GET", "/page.js") => Page.Send(context.Response, "page.js", "text/javascript"),
            ("GET", "/page.css") => Page.Send(context.Response, "page.css", "text/css"),
            ("GET", "/licenses.txt") => Page.Send(context.Response, "licenses.txt", "text/plain"),
            ("GET", "/api/workspace") => context.Response.Send(Workspace()),
            ("GET", "/api/file") when file is not null => context.Response.Send(Contents(file)),
            ("PUT", "/api/file") when file is not null => Save(context, file),
            ("POST", "/api/circuit") => computer.Respond(context, Answers.Describe),
            ("POST", "/api/schematic") => computer.Respond(context, SchematicAnswer.Draw),
            ("POST", "/api/view") => computer.Respond(context, Answers.View),
            ("POST", "/api/sweep") => computer.Respond(context, SweepAnswer.With),
            ("POST", "/api/amplify") => computer.Respond(context, AmplifierAnswer.With),
            ("POST", "/api/find") => computer.Respond(context, Answers.Find),
            ("POST", "/api/analyze") => computer.Respond(context, Answers.Analyze),
            ("POST", "/api/curve") => computer.Respond(context, Answers.Curve),
            ("POST", "/api/spectrum") => computer.Respond(context, Answers.Spectrum),
            _ => context.Response.Send(Reply.Error("there is no such route"), StatusCodes.Status404NotFound),
        };

    private ReadOnlyMemory<byte> Workspace() =>
        Reply.Line(json =>
        {
            json.WriteString("file", file?.Given);
            json.WriteString("path", file?.FullPath);
            json.Pairs("set", options.Settings);
            json.Port(options.Port);
            var examples = Examples.Names.Select(name => KeyValuePair.Create(name, Examples.Text(name)));
            var quantities = QuantityInfo.All.Select(info => KeyValuePair.Create(info.Usage, info.Meaning));
            json.Pairs("examples", examples);
            json.Pairs("quantities", quantities);
        });

    private static ReadOnlyMemory<byte> Contents(OpenedFile file) =>
        Reply.Line(json =>
        {
            var (text, version) = file.Read();
            json.WriteString("text", text);
            json.WriteString("version", version);
        });

    private static async Task Save(HttpContext context, OpenedFile file)
    {
        var request = await context.Request.Read(Requests.Default.SaveRequest);
        string? version = file.Save(request.Text, request.Version);
        if (version is null)
        {
            var refusal = Reply.Error($"{file.Given} has changed on disk, so it was not saved over");
            await context.Response.Send(refusal, StatusCodes.Status409Conflict);
            return;
        }
        await context.Response.Send(Reply.Line(json => json.WriteString("version", version)));
    }
}
