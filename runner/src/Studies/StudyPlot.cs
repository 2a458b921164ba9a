using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Manet.Runner;

/// <summary>One metric over one sweep, as SVG: a line for each protocol, with 95% intervals.</summary>
internal sealed class StudyPlot
{
    private const double WidestLinearSpan = 100;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    private readonly PlotModel model = new()
    {
        Background = OxyColors.White,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        PlotAreaBorderColor = OxyColors.Gray,
        Padding = new(8, 8, 20, 8),
    };
    private readonly double[] positions;
    private readonly bool isLogarithmic;

    public StudyPlot(StudyResults results, Sweep sweep, Metric metric)
    {
        Sweep = sweep;
        Metric = metric;
        double[] numbers =
        [
            .. sweep.Points.Select(point =>
                double.TryParse(point.X, NumberStyles.Float, null, out double x) ? x : double.NaN
            ),
        ];
        bool isNumeric = numbers.All(double.IsFinite) && numbers.Distinct().Count() > 1;
        isLogarithmic = isNumeric && sweep.IsLogarithmic && numbers.Min() > 0;
        positions = isNumeric ? numbers : [.. numbers.Select((_, index) => (double)index)];
        var lines = sweep
            .Series.Select(series =>
                sweep.Points.Select(point => results.EstimateOf(sweep, point, series, metric)).ToArray()
            )
            .ToList();
        model.Axes.Add(Horizontal(isNumeric));
        model.Axes.Add(Vertical([.. lines.SelectMany(line => line).OfType<Estimate>()]));
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendLineSpacing = 4,
            }
        );
        foreach (var (index, line) in lines.Index())
        {
            Draw(sweep.Series[index], line, index, shift: (index - ((lines.Count - 1) / 2.0)) * 0.007);
        }
    }

    public Sweep Sweep { get; }

    public Metric Metric { get; }

    public string FileName => $"{Quoting.Slug(Sweep.Name)}.{Quoting.Slug(Metric.Name)}.svg";

    public string ToSvg() =>
        new SvgExporter
        {
            Width = 520,
            Height = 360,
            IsDocument = true,
            TextMeasurer = new GenerousRuler(),
        }
            .ExportToString(model)
            .TrimStart('\uFEFF');

    private Axis Horizontal(bool isNumeric)
    {
        Axis axis =
            !isNumeric
                ? new CategoryAxis { ItemsSource = Sweep.Points.Select(point => Quoting.ForXml(point.X)).ToList() }
            : isLogarithmic ? new LogarithmicAxis { LabelFormatter = Estimate.Show }
            : new LinearAxis { LabelFormatter = Estimate.Show };
        axis.Position = AxisPosition.Bottom;
        axis.Title = Quoting.ForXml(Sweep.Label);
        axis.MinorTickSize = 0;
        axis.MinimumPadding = isNumeric ? 0.03 : 0;
        axis.MaximumPadding = axis.MinimumPadding;
        return axis;
    }

    /// <summary>
    /// Bars of few seeds can dwarf the means, so the axis follows the means and cuts the longest bars.
    /// </summary>
    private Axis Vertical(Estimate[] estimates)
    {
        double least = estimates.Min(estimate => (double?)estimate.Mean) ?? 0;
        double most = estimates.Max(estimate => (double?)estimate.Mean) ?? 0;
        double reach = most > least ? most - least : Math.Abs(most) / 10;
        double top = Math.Min(
            estimates.Max(estimate => (double?)(estimate.HasInterval ? estimate.High : estimate.Mean)) ?? 0,
            most + reach
        );
        double bottom = Math.Max(
            estimates.Min(estimate => (double?)(estimate.HasInterval ? estimate.Low : estimate.Mean)) ?? 0,
            least - reach
        );
        double margin = top > bottom ? (top - bottom) / 10 : Math.Max(reach, 0.1);

        // The axis spans the curves, so that close ones can be told apart. It starts at zero if they come near that.
        Axis axis =
            least > 0 && most / least > WidestLinearSpan
                ? new LogarithmicAxis { Minimum = least / 2, Maximum = most * 2 }
                : new LinearAxis
                {
                    Minimum = least >= 0 && bottom < top / 3 ? 0 : bottom - margin,
                    Maximum = top + margin,
                    IntervalLength = 45,
                };
        axis.Position = AxisPosition.Left;
        axis.Title = Quoting.ForXml(Metric.Label);
        axis.LabelFormatter = Estimate.Show;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 14;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColors.Gainsboro;
        return axis;
    }

    /// <summary>Each line is moved sideways by a share of the width, so that its bars do not hide another's.</summary>
    private void Draw(string name, Estimate?[] estimates, int index, double shift)
    {
        var colour = OxyColor.Parse(Colours[index % Colours.Length]);
        var line = new LineSeries
        {
            Title = Quoting.ForXml(name),
            Color = colour,
            MarkerFill = colour,
            MarkerType = Markers[index % Markers.Length],
            MarkerSize = 3.5,
            StrokeThickness = 1.5,
        };
        var bars = new LineSeries
        {
            Color = OxyColor.FromAColor(150, colour),
            StrokeThickness = 1.2,
            MinimumSegmentLength = 0,
        };
        foreach (
            var (position, estimate) in positions
                .Zip(estimates)
                .Where(point => point.Second is not null)
                .OrderBy(point => point.First)
        )
        {
            double x = isLogarithmic
                ? position * Math.Pow(positions.Max() / positions.Min(), shift)
                : position + (shift * Math.Max(positions.Max() - positions.Min(), positions.Length == 1 ? 10 : 0));
            line.Points.Add(new(x, estimate!.Mean));
            bars.Points.AddRange(
                estimate.HasInterval
                    ?
                    [
                        new(x, Math.Max(estimate.Low, model.Axes[1].Minimum)),
                        new(x, estimate.High),
                        DataPoint.Undefined,
                    ]
                    : []
            );
        }

        model.Series.Add(bars);
        model.Series.Add(line);
    }

    /// <summary>OxyPlot measures text with a PDF's fonts. A browser's come out wider, and would be clipped.</summary>
#pragma warning disable CS0618 // Obsolete for making PDFs, but still what the SVG exporter measures with.
    private sealed class GenerousRuler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, fontSize * 1.5, fontWeight);
    }
}
