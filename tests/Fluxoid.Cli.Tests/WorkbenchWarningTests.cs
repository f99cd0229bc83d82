using System.Net.Http.Json;
using System.Text.Json;
using static Fluxoid.Cli.Tests.Doubtful;

namespace Fluxoid.Cli.Tests;

/// <summary>Each route of the workbench replies with the library's warnings.</summary>
public sealed class WorkbenchWarningTests : CommandTest
{
    [Fact]
    public async Task EveryRouteRepliesWithItsWarnings()
    {
        var server = Start("exec fluxoid ui --no-browser");
        string? address = await server.StandardOutput.ReadLineAsync();
        Assert.SkipWhen(address is null && Finish(server).Error.Contains("without Node"), "this build has no page");
        var page = new Uri(address!);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });

        var question = new Question(Shadowed, [Quantity], new("EJ", From: 10, To: 30), $"{Quantity} = 5 GHz");
        foreach (string route in new[] { "analyze", "sweep", "find" })
            AssertWarns(await Ask(route, question), ShadowWarning);
        AssertWarns(await Ask("spectrum", new { text = Examples.Text("snail"), method = "effective" }), BranchWarning);

        var described = await Ask("circuit", new { text = Examples.Text("snail") });
        Assert.Empty(described.GetProperty("warnings").EnumerateArray());
        AssertWarns(await Ask("circuit", new { text = TwoGrounds }), GroundWarning);

        // A refused quantity makes the study run a second time.
        var retried = await Ask("sweep", question with { Quantities = ["slip", Quantity] });
        Assert.Equal("slip", retried.GetProperty("refused")[0].GetProperty("name").GetString());
        AssertWarns(retried, ShadowWarning);

        var curve = await Ask("curve", new { text = Examples.Text("ats") });
        var curveWarnings = curve.GetProperty("warnings").EnumerateArray().Select(each => each.GetString());
        Assert.Equal(Examples.Load("ats").Curve().Warnings, curveWarnings);

        async Task<JsonElement> Ask(string route, object body)
        {
            using var response = await client.PostAsJsonAsync(new Uri(page, $"/api/{route}{page.Query}"), body);
            string lines = await response.Content.ReadAsStringAsync();
            return JsonElement.Parse(lines.TrimEnd().Split('\n')[^1]);
        }
    }

    private sealed record Question(string Text, string[] Quantities, ParameterRange Over, string Where);

    private sealed record ParameterRange(string Name, double From, double To);
}
