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

        var over = new
        {
            name = "EJ",
            from = 10,
            to = 30,
        };
        string[] quantities = [Quantity];
        AssertWarns(await Ask("analyze", new { text = Shadowed, quantities }), ShadowWarning);
        AssertWarns(
            await Ask(
                "sweep",
                new
                {
                    text = Shadowed,
                    quantities,
                    over,
                }
            ),
            ShadowWarning
        );
        AssertWarns(
            await Ask(
                "find",
                new
                {
                    text = Shadowed,
                    where = $"{Quantity} = 5 GHz",
                    over,
                }
            ),
            ShadowWarning
        );
        AssertWarns(await Ask("spectrum", new { text = Examples.Text("snail"), method = "effective" }), BranchWarning);

        // A refused quantity makes the study run a second time.
        var retried = await Ask(
            "sweep",
            new
            {
                text = Shadowed,
                quantities = new[] { "slip", Quantity },
                over,
            }
        );
        Assert.Equal("slip", retried.GetProperty("refused")[0].GetProperty("name").GetString());
        AssertWarns(retried, ShadowWarning);

        var curve = await Ask("curve", new { text = Examples.Text("ats") });
        var curveWarnings = curve.GetProperty("warnings").EnumerateArray().Select(each => each.GetString());
        Assert.Equal(Examples.Load("ats").Curve().Warnings, curveWarnings);

        async Task<JsonElement> Ask(string route, object question)
        {
            using var response = await client.PostAsJsonAsync(new Uri(page, $"/api/{route}{page.Query}"), question);
            string lines = await response.Content.ReadAsStringAsync();
            return JsonElement.Parse(lines.TrimEnd().Split('\n')[^1]);
        }
    }
}
