using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Fluxoid.Workbench;

internal static class RequestBody
{
    public static async Task<T> Read<T>(this HttpRequest request, JsonTypeInfo<T> type)
    {
        try
        {
            var body = await JsonSerializer.DeserializeAsync(request.Body, type, request.HttpContext.RequestAborted);
            return body ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"the request is not the JSON that this route takes, at {error.Path ?? "$"}");
        }
    }
}
