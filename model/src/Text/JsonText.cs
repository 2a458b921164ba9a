using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Manet.Model;

/// <summary>JSON in and out.</summary>
internal sealed class JsonText
{
    private readonly TextFile file;
    private readonly byte[] bytes;
    private int line = 1;
    private int counted;

    private JsonText(TextFile file)
    {
        this.file = file;
        bytes = Encoding.UTF8.GetBytes(file.Text);
    }

    /// <summary>Reads one value. Comments and trailing commas are allowed.</summary>
    public static DataNode Parse(TextFile file) => new JsonText(file).ReadAll();

    /// <summary>A JSON string for a file of its own; not safe inside HTML.</summary>
    public static string Quote(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private DataNode ReadAll()
    {
        var reader = new Utf8JsonReader(
            bytes,
            new()
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = DataNode.MostDepth,
            }
        );
        try
        {
            reader.Read();
            var root = ReadValue(ref reader);
            reader.Read();
            return root;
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
                    if (!map.TryAdd(key, keyLine, ReadValue(ref reader)))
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
