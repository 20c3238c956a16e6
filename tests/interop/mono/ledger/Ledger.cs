// The ASMX services that our client calls. `Describe` says what .NET made of a value, since an echo alone
// would hide a mistake that our encoder and our decoder share.
using System;
using System.Collections.Concurrent;
using System.Globalization;
using System.IO;
using System.Web.Services;
using System.Web.Services.Protocols;
using System.Xml;
using System.Xml.Serialization;

public class Entry
{
    public long Id;
    public decimal Amount;
    public DateTime At;
    public string Memo;
}

public class Gaps
{
    public int? Count;
    [XmlElement(IsNullable = true)] public string Nil;
    public string Absent;
    public string Empty;
}

public class Session : SoapHeader { public string Token; }

public class Receipt : SoapHeader { public string Token; public bool WasMandatory; }

[WebService(Namespace = Namespace)]
public class Ledger : WebService
{
    public const string Namespace = "urn:ledger";

    public Session Session;
    public Receipt Receipt;

    [WebMethod]
    public Entry Echo(Entry entry) { return entry; }

    [WebMethod]
    public string Describe(Entry entry)
    {
        return string.Format(CultureInfo.InvariantCulture, "{0}|{1}|{2:s}|{3}",
            entry.Id + 1, entry.Amount * 3, entry.At.ToUniversalTime(), entry.Memo.Length);
    }

    [WebMethod]
    public int[] Double(int[] numbers) { return Array.ConvertAll(numbers, number => number * 2); }

    [WebMethod]
    public string[] EchoNames(string[] names) { return names; }

    [WebMethod]
    public Gaps EchoGaps(Gaps gaps) { return gaps; }

    [WebMethod]
    public byte[] Reverse(byte[] data) { Array.Reverse(data); return data; }

    [WebMethod, SoapHeader("Session"), SoapHeader("Receipt", Direction = SoapHeaderDirection.Out)]
    public string Greet()
    {
        Receipt = new Receipt { Token = "for " + Session.Token, WasMandatory = Session.MustUnderstand };
        return "hello " + Session.Token;
    }

    [WebMethod]
    public void Refuse(string reason)
    {
        var document = new XmlDocument();
        var modern = SoapVersion == SoapProtocolVersion.Soap12;
        var detail = modern
            ? document.CreateElement("Detail", "http://www.w3.org/2003/05/soap-envelope")
            : document.CreateElement("detail");
        detail.InnerXml = "<Refusal xmlns='urn:ledger'><Limit>0.10</Limit></Refusal>";
        var code = modern ? Soap12FaultCodes.SenderFaultCode : SoapException.ClientFaultCode;
        throw new SoapException(reason, code, "urn:ledger:clerk", detail);
    }

    [WebMethod]
    public void Crash() { throw new InvalidOperationException("the books do not balance"); }

    [WebMethod, SoapDocumentMethod(OneWay = true), KeepNotice]
    public void Notify(string text) { }

    [WebMethod]
    public string TakeNotice()
    {
        string text;
        return NoticeKeeper.Notices.TryTake(out text, 10000) ? text : null;
    }

    [WebMethod, SoapDocumentMethod(ParameterStyle = SoapParameterStyle.Bare)]
    [return: XmlElement("NextEntry")]
    public Entry Next([XmlElement("LastEntry")] Entry entry) { entry.Id += 2; return entry; }
}

[WebService(Namespace = Ledger.Namespace)]
public class RpcLedger : WebService
{
    [WebMethod, SoapRpcMethod(Use = System.Web.Services.Description.SoapBindingUse.Literal)]
    public Entry Advance(Entry entry, int step) { entry.Id += step; return entry; }
}

// Mono routes, reads and acknowledges a one-way message but never runs its method, because it does not implement
// WorkItem.Post. An extension on that method is the furthest point at which the message can be seen.
public class NoticeKeeper : RewritingExtension
{
    public static readonly BlockingCollection<string> Notices = new BlockingCollection<string>();

    protected override byte[] Incoming(byte[] bytes, SoapMessage message)
    {
        var document = new XmlDocument();
        document.Load(new MemoryStream(bytes));
        Notices.Add(document.GetElementsByTagName("text", Ledger.Namespace)[0].InnerText);
        return bytes;
    }

    protected override byte[] Outgoing(byte[] bytes, SoapMessage message) { return bytes; }
}

public class KeepNoticeAttribute : SoapExtensionAttribute
{
    public override Type ExtensionType { get { return typeof(NoticeKeeper); } }
    public override int Priority { get; set; }
}
