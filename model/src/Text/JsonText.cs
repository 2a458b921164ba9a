using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Manet.Model;

/// <summary>JSON in and out.</summary>
internal sealed partial class JsonText
{
    private readonly TextFile file;
    private readonly byte[] bytes;
    private readonly bool isForeign;
    private int line = 1;
    private int counted;

    private JsonText(TextFile file, bool isForeign)
    {
        this.file = file;
        this.isForeign = isForeign;
        bool mayHaveWords =
            isForeign
            && (
                file.Text.Contains("NaN", StringComparison.Ordinal)
                || file.Text.Contains("Infinity", StringComparison.Ordinal)
            );
        bytes = Encoding.UTF8.GetBytes(
            mayHaveWords
                ? NumberInWords()
                    .Replace(file.Text, match => match.ValueSpan[0] is '"' or '/' ? match.Value : $"\"{match}\"")
                : file.Text
        );
    }

    /// <summary>Reads one value. Comments and trailing commas are allowed.</summary>
    public static DataNode Parse(TextFile file) => new JsonText(file, isForeign: false).ReadAll(hasManyValues: false);

    /// <summary>
    /// Reads another program's JSON. It may have Python's NaN and Infinity, and keys that differ only in letter case.
    /// Many values in a row are given as a list.
    /// </summary>
    public static DataNode ParseForeign(TextFile file, bool hasManyValues = false) =>
        new JsonText(file, isForeign: true).ReadAll(hasManyValues);

    /// <summary>A JSON string for a file of its own; not safe inside HTML.</summary>
    public static string Quote(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    // Strings and comments are matched only to be passed over.
    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\[\s\S])*"?|//.*|NaN|-?Infinity
            """
    )]
    private static partial Regex NumberInWords();

    private DataNode ReadAll(bool hasManyValues)
    {
        var reader = new Utf8JsonReader(
            bytes,
            new()
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = DataNode.MostDepth,
                AllowMultipleValues = hasManyValues,
            }
        );
        try
        {
            var values = DataNode.List(file.Name, 1);
            while (reader.Read())
            {
                values.Add(ReadValue(ref reader));
            }

            return hasManyValues ? values
                : values.Items is [var root] ? root
                : throw file.Error(1, "the file is empty");
        }
        catch (JsonException malformed)
        {
            string cause =
                string.IsNullOrWhiteSpace(file.Text) ? "the file is empty"
                : IsCutOff() ? "the JSON stops before its end; the file is cut off"
                : $"malformed JSON: {malformed.Message.Split(" LineNumber:")[0]}";
            throw file.Error((int)malformed.LineNumber.GetValueOrDefault() + 1, cause);
        }
        catch (InvalidOperationException)
        {
            throw file.Error(line, "malformed JSON: a string holds half of a surrogate pair");
        }
    }

    private bool IsCutOff()
    {
        var reader = new Utf8JsonReader(
            bytes,
            isFinalBlock: false,
            new(new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })
        );
        try
        {
            while (reader.Read()) { }

            return reader.CurrentDepth > 0 || reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private DataNode ReadValue(ref Utf8JsonReader reader)
    {
        int start = LineOf(reader.TokenStartIndex);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var list = DataNode.List(file.Name, start);
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    list.Add(ReadValue(ref reader));
                }

                return list;
            case JsonTokenType.StartObject:
                var map = DataNode.Map(file.Name, start);
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = reader.GetString()!;
                    var keyLine = LineOf(reader.TokenStartIndex);
                    reader.Read();
                    var value = ReadValue(ref reader);
                    if (!map.TryAdd(key, keyLine, value) && !(isForeign && map.TrySettle(value)))
                    {
                        throw file.Error(keyLine, $"the key '{key}' is given twice");
                    }
                }

                return map;
            case JsonTokenType.String or JsonTokenType.Null:
                return DataNode.Scalar(file.Name, start, reader.GetString());
            default:
                return DataNode.Scalar(file.Name, start, Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    private int LineOf(long offset)
    {
        line += bytes.AsSpan(counted, (int)offset - counted).Count((byte)'\n');
        counted = (int)offset;
        return line;
    }
}
