using System.Globalization;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Tests.Output;

public class CsvFileTests
{
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @A1", "' @A1")]
    [InlineData("-x", "'-x")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    public void TextStaysText(string text, string cell) => Assert.Equal(cell, ((CsvCell)text).ToString());

    [Fact]
    public void NumbersRoundTrip()
    {
        var random = new Random(1);
        foreach (double value in Enumerable.Range(0, 1000).Select(_ => -BitConverter.Int64BitsToDouble(random.NextInt64())).Where(double.IsFinite))
        {
            Assert.Equal(value, double.Parse(((CsvCell)value).ToString(), CultureInfo.InvariantCulture));
        }
    }
}
