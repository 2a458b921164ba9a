using System.Text;

namespace Manet.Formats.Tests;

/// <summary>Requires that damaged copies of a file are read, or refused with a message.</summary>
internal static class DamagedFiles
{
    private const int Files = 1500;

    private static readonly string[] Splinters =
    [
        "\"",
        "'",
        "{",
        "}",
        "[",
        "]",
        "<",
        ">",
        ",",
        ";",
        ":",
        "-",
        "--",
        "->",
        "#",
        "/*",
        "\n",
        " ",
        "\t",
        "\\",
        "\\ud800",
        "&a ",
        "*a",
        "!",
        "%",
        "?",
        "|",
        "null",
        "-1",
        "99999999999",
        "1e999",
        "A",
        "B",
        "\"A\"",
        "é",
        "\0",
        "---\n",
    ];

    public static void Fuzz(string sound, Func<TextFile, object> read)
    {
        var random = new Random(1);
        int refused = 0;
        for (int file = 0; file < Files; file++)
        {
            byte[] damaged = Enumerable
                .Range(0, random.Next(1, 4))
                .Aggregate(Encoding.UTF8.GetBytes(sound), (bytes, _) => Damage(bytes, random));
            var failure = Record.Exception(() => read(TextFile.Decode("file", damaged)));
            Assert.True(failure is null or InputException, $"{failure}\n{Encoding.UTF8.GetString(damaged)}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Files - 1);
    }

    public static void Refuses(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InputException>(read).Message);

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int from = random.Next(bytes.Length + 1),
            to = Math.Min(bytes.Length, from + random.Next(random.Next(2) == 0 ? 2 : 30));
        return random.Next(8) switch
        {
            0 => bytes[..from],
            1 => [.. bytes[..from], .. bytes[to..]],
            2 => [.. bytes[..to], .. bytes[from..]],
            3 => [.. bytes[..from], (byte)random.Next(256), .. bytes[to..]],
            _ =>
            [
                .. bytes[..from],
                .. Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
                .. bytes[to..],
            ],
        };
    }
}
