// Calls our ledger through the proxy that `wsdl` generates, and prints what it got as JSON.
// Arguments: the SOAP version.
using System;
using System.Web.Script.Serialization;
using System.Web.Services.Protocols;
using System.Xml;

static class LedgerClient
{
    static void Main(string[] args)
    {
        var ledger = new Ledger { SessionValue = new Session { Token = "ключ" } };
        ledger.SoapVersion = args[0] == "1.2" ? SoapProtocolVersion.Soap12 : SoapProtocolVersion.Soap11;
        var entry = ledger.Echo(new Entry
        {
            Id = 9007199254740993,
            Amount = 0.10m,
            At = new DateTimeOffset(2024, 2, 29, 23, 59, 58, new TimeSpan(5, 30, 0)).LocalDateTime,
            Memo = "Привет, 世界 𝄞 <&>",
        });
        var receipt = ledger.ReceiptValue.Token;

        object fault = null;
        try { ledger.Refuse("нет денег"); }
        catch (SoapException error)
        {
            var limit = error.Detail["Refusal", "urn:ledger"]["Limit", "urn:ledger"].InnerText;
            fault = new { code = error.Code.Name, reason = error.Message, limit };
        }

        Console.WriteLine(new JavaScriptSerializer().Serialize(new
        {
            entry = new
            {
                Id = XmlConvert.ToString(entry.Id),
                Amount = XmlConvert.ToString(entry.Amount),
                At = XmlConvert.ToString(entry.At, XmlDateTimeSerializationMode.RoundtripKind),
                entry.Memo,
            },
            receipt,
            fault,
        }));
    }
}
