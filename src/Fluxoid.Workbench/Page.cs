namespace Fluxoid.Workbench;

/// <summary>The page's files, embedded when the build finds Node.</summary>
internal static class Page
{
    public static bool IsEmbedded => typeof(Page).Assembly.GetManifestResourceInfo("page/page.js") is not null;

    public static Task Send(HttpResponse response, string name, string type, string? token = null)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page/" + name)!);
        string text = reader.ReadToEnd();
        response.ContentType = type + "; charset=utf-8";
        return response.WriteAsync(token is null ? text : text.Replace("{token}", token));
    }
}
