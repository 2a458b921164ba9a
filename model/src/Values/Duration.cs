using System.Globalization;

namespace Manet.Model;

/// <summary>A span of simulated time, or an instant counted from the start of a run.</summary>
public readonly record struct Duration(long Nanoseconds) : IComparable<Duration>
{
    /// <summary>No time.</summary>
    public static Duration Zero => default;

    /// <summary>The length in seconds.</summary>
    public double TotalSeconds => Nanoseconds / 1e9;

    /// <summary>A duration in seconds, rounded to a nanosecond.</summary>
    public static Duration Seconds(double seconds) => new((long)Math.Round(seconds * 1e9));

    /// <summary>A duration in milliseconds, rounded to a nanosecond.</summary>
    public static Duration Milliseconds(double milliseconds) => new((long)Math.Round(milliseconds * 1e6));

    /// <summary>The longer of two durations.</summary>
    public static Duration Max(Duration first, Duration second) => first > second ? first : second;

    /// <summary>The shorter of two durations.</summary>
    public static Duration Min(Duration first, Duration second) => first < second ? first : second;

    /// <summary>
    /// Reads <c>3s</c>, <c>40ms</c>, <c>20us</c> or a bare number of seconds, from zero to a million seconds.
    /// </summary>
    public static bool TryParse(string text, out Duration duration)
    {
        text = text.Trim().ToLowerInvariant();
        var (digits, unit) = text switch
        {
            [.. var rest, 'm', 's'] => (rest, 1e-3),
            [.. var rest, 'u', 's'] => (rest, 1e-6),
            [.. var rest, 's'] => (rest, 1.0),
            _ => (text, 1.0),
        };
        bool valid =
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value * unit is >= 0 and <= 1e6;
        duration = valid ? Seconds(value * unit) : Zero;
        return valid;
    }

    /// <inheritdoc/>
    public int CompareTo(Duration other) => Nanoseconds.CompareTo(other.Nanoseconds);

    /// <inheritdoc/>
    public override string ToString() =>
        Nanoseconds is 0 or >= 1_000_000_000
            ? string.Create(CultureInfo.InvariantCulture, $"{Nanoseconds / 1e9m:0.#########}s")
            : string.Create(CultureInfo.InvariantCulture, $"{Nanoseconds / 1e6m:0.######}ms");

#pragma warning disable CS1591 // Arithmetic and order mean what they say.
    public static Duration operator +(Duration left, Duration right) => new(left.Nanoseconds + right.Nanoseconds);

    public static Duration operator -(Duration left, Duration right) => new(left.Nanoseconds - right.Nanoseconds);

    public static Duration operator *(Duration left, long factor) => new(left.Nanoseconds * factor);

    public static Duration operator *(Duration left, double factor) =>
        new(checked((long)Math.Round(left.Nanoseconds * factor)));

    public static Duration operator *(long factor, Duration right) => right * factor;

    public static Duration operator *(double factor, Duration right) => right * factor;

    public static Duration operator /(Duration left, double divisor) =>
        new(checked((long)Math.Round(left.Nanoseconds / divisor)));

    public static Duration operator /(Duration left, long divisor) => new(left.Nanoseconds / divisor);

    public static bool operator <(Duration left, Duration right) => left.Nanoseconds < right.Nanoseconds;

    public static bool operator >(Duration left, Duration right) => left.Nanoseconds > right.Nanoseconds;

    public static bool operator <=(Duration left, Duration right) => left.Nanoseconds <= right.Nanoseconds;

    public static bool operator >=(Duration left, Duration right) => left.Nanoseconds >= right.Nanoseconds;
#pragma warning restore CS1591
}
