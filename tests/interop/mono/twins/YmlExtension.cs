// The twin of examples/yml.ts. It reverses whatever comes in, so a plain message from our end fails the call.
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Web.Services.Protocols;

public class YmlExtension : RewritingExtension
{
    public override void ProcessMessage(SoapMessage message)
    {
        // By AfterSerialize a client has sent its HTTP headers.
        if (message.Stage == SoapMessageStage.BeforeSerialize) message.ContentType = "text/yml";
        base.ProcessMessage(message);
    }

    protected override byte[] Incoming(byte[] bytes, SoapMessage message)
    {
        // Mono reads text/xml without a charset as ASCII.
        message.ContentType = "text/xml; charset=utf-8";
        return ReverseLines(bytes);
    }

    protected override byte[] Outgoing(byte[] bytes, SoapMessage message) { return ReverseLines(bytes); }

    static byte[] ReverseLines(byte[] bytes)
    {
        return Encoding.UTF8.GetBytes(Regex.Replace(Encoding.UTF8.GetString(bytes), @"[^\r\n]+", line =>
        {
            // By code point, so that a surrogate pair stays in order.
            var characters = Regex.Matches(line.Value, @"[\uD800-\uDBFF].|.").Cast<Match>();
            return string.Concat(characters.Select(match => match.Value).Reverse());
        }));
    }
}
