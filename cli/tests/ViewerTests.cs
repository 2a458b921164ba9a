using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Manet.Cli.Tests;

public sealed class ViewerTests : IDisposable
{
    private const string Helpers = """
        const press = key => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        const slide = step => { byId("slider").value = step; byId("slider").dispatchEvent(new Event("input")); };
        const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
        const count = selector => document.querySelectorAll(selector).length;
        const report = value => add(document.body, "pre", { id: "report" }, JSON.stringify(value));
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ToolFact("chromium")]
    public void A_trace_is_stepped_by_keyboard_and_slider_and_names_stay_text()
    {
        CommandResult
            .Manet(
                "replay --html",
                scratch["page.html"],
                scratch.Write("loop.json", AdaraLoop.Among(AdaraLoop.HostileNames).ToJson())
            )
            .Exits(1);

        var seen = Browse(
            """
            const look = () => `${byId("place").textContent}: ${count(".hop")} hops, `
                + `${count(".hop.wrong")} looping, ${count("tr.changed")} changed, ${count("del")} struck`;
            const looks = [look()];
            for (const key of ["ArrowLeft", "Home", "ArrowRight", "End"]) { press(key); looks.push(look()); }
            slide(7);
            report({ looks: [...looks, look()], names: texts("h3"), messages: count("#chart .arrow"),
                scripts: count("script"), title: document.title });
            """
        );

        Assert.Equal(
            [
                "event 9 of 9: 2 hops, 2 looping, 1 changed, 0 struck",
                "event 8 of 9: 1 hops, 0 looping, 1 changed, 1 struck",
                "event 0 of 9: 0 hops, 0 looping, 0 changed, 0 struck",
                "event 1 of 9: 0 hops, 0 looping, 2 changed, 1 struck",
                "event 9 of 9: 2 hops, 2 looping, 1 changed, 0 struck",
                "event 7 of 9: 2 hops, 0 looping, 2 changed, 1 struck",
            ],
            seen["looks"]!.AsArray().GetValues<string>()
        );
        Assert.Equal(AdaraLoop.HostileNames, seen["names"]!.AsArray().GetValues<string>());
        Assert.Equal((6, 3), ((int)seen["messages"]!, (int)seen["scripts"]!));
        Assert.StartsWith("routing loop", (string?)seen["title"]);
        Assert.DoesNotContain("://", File.ReadAllText(scratch["page.html"]));
    }

    [ToolFact("chromium")]
    public void A_simulation_plays_with_its_nodes_moving()
    {
        CommandResult
            .Manet(
                "simulate aodv --nodes 12 --area 600x400 --flows 3 --pause 0 --duration 40 --html-from 20 --html",
                scratch["page.html"]
            )
            .Exits(0);

        var seen = Browse(
            """
            const look = () => ({ step: run.step, time: run.time,
                places: [...document.querySelectorAll(".node circle")].map(circle => circle.getAttribute("cx"))
                    .sort().join() });
            const before = look();
            // A second passes at once, however busy the machine is.
            let tick;
            window.setInterval = (action, milliseconds) =>
                (tick = () => { for (let passed = 0; passed < 1000; passed += milliseconds) action(); });
            press(" ");
            tick();
            report({ before, after: look(), nodes: count(".node"), rows: count("tr") });
            """
        );

        var (before, after) = (seen["before"]!, seen["after"]!);
        Assert.InRange((double)before["time"]!, 20, 21);
        Assert.Equal(1, (double)after["time"]! - (double)before["time"]!, precision: 1);
        Assert.True((int)after["step"]! > 0 && (int)seen["rows"]! > 12);
        Assert.NotEqual((string?)before["places"], (string?)after["places"]);
        Assert.Equal(12, (int)seen["nodes"]!);
    }

    [Fact]
    public void A_loop_that_is_there_from_the_start_is_drawn()
    {
        string[] more = [scratch["page.html"], "--assembly", typeof(StartsInALoop).Assembly.Location];

        CommandResult.Manet("simulate starts-in-a-loop --links A-B,B-C --flow A:C --duration 5 --html", more).Exits(0);

        Assert.Contains("\"hops\":[[2,0]]", File.ReadAllText(scratch["page.html"]));
    }

    /// <summary>Opens the page with a script at its end, and gives what the script reports.</summary>
    private JsonNode Browse(string script)
    {
        string page = scratch.Write(
            "driven.html",
            File.ReadAllText(scratch["page.html"]).Replace("</body>", $"<script>{Helpers}{script}</script></body>")
        );
        string[] arguments =
        [
            "--headless",
            // Chromium does not start as root with its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-first-run",
            $"--user-data-dir={scratch["profile"]}",
            "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        using var chromium = Process.Start(
            new ProcessStartInfo("chromium", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var dom = chromium.StandardOutput.ReadToEndAsync();
        var log = chromium.StandardError.ReadToEndAsync();
        if (!chromium.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            chromium.Kill(entireProcessTree: true);
        }

        var report = Regex.Match(dom.Result, "<pre id=\"report\">(.*)</pre>");
        Assert.True(report.Success, $"the page reported nothing:\n{log.Result}");
        return JsonNode.Parse(WebUtility.HtmlDecode(report.Groups[1].Value))!;
    }
}
