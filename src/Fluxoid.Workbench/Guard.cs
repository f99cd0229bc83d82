using System.Security.Cryptography;
using System.Text;

namespace Fluxoid.Workbench;

/// <summary>
/// Keeps out other web sites (by Origin), rebound DNS names (by Host) and the machine's other users (by the token).
/// </summary>
internal sealed class Guard
{
    // Styles may be inline because CodeMirror writes its own style element.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>
    /// 122 bits from the system's secure generator. RandomNumberGenerator would end the process on a Linux with no
    /// OpenSSL.
    /// </summary>
    public string Token { get; } = Guid.NewGuid().ToString("N");

    public static void Protect(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ContentPolicy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
    }

    /// <summary>Why the request is refused, or null if it is not.</summary>
    public string? Objection(HttpRequest request)
    {
        // The port is not compared, so that an SSH tunnel may use another; Origin must still match it.
        if (request.Host.Host is not ("127.0.0.1" or "localhost"))
            return "The workbench answers only at 127.0.0.1 or localhost.";
        if (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host.Value}")
            return "The workbench answers only its own page.";
        if (!IsToken(request.Query["token"].ToString()))
            return "Open the whole address that 'fluxoid ui' printed, with its token. Each run has a new one.";
        return null;
    }

    private bool IsToken(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(Token));
}
