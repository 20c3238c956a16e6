// The twin of zip({ mode: 'body' }). It unzips whatever comes in, so a plain message from our end fails the call.
using System;
using System.IO;
using System.IO.Compression;
using System.Text;
using System.Web.Services.Protocols;
using System.Xml;

public class ZipExtension : RewritingExtension
{
    protected virtual Encoding ContentEncoding { get { return Encoding.UTF8; } }

    protected override byte[] Incoming(byte[] bytes, SoapMessage message)
    {
        return Edit(bytes, element =>
        {
            var packed = new MemoryStream(Convert.FromBase64String(element.InnerText));
            using (var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress), Encoding.UTF8))
                element.InnerXml = reader.ReadToEnd();
        });
    }

    protected override byte[] Outgoing(byte[] bytes, SoapMessage message)
    {
        return Edit(bytes, element =>
        {
            var content = ContentEncoding.GetBytes(element.InnerXml);
            var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionMode.Compress)) gzip.Write(content, 0, content.Length);
            element.InnerText = Convert.ToBase64String(packed.ToArray());
        });
    }

    static byte[] Edit(byte[] bytes, Action<XmlNode> edit)
    {
        var document = new XmlDocument();
        document.Load(new MemoryStream(bytes));
        var element = document.SelectSingleNode("/*/*[local-name() = 'Body']/*");
        if (element.LocalName == "Fault") return bytes;
        edit(element);
        return Encoding.UTF8.GetBytes(document.OuterXml);
    }
}

// Sends UTF-16 inside the gzip, as code that calls Encoding.Unicode does.
public class WideZipExtension : ZipExtension
{
    protected override Encoding ContentEncoding { get { return Encoding.Unicode; } }
}
