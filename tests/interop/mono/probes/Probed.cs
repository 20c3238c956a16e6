// The attributes match ATTACHED in probes.ts.
using System.Web.Services;
using System.Web.Services.Protocols;

[WebService(Namespace = "urn:probed")]
public class Probed : WebService
{
    [WebMethod, Probe("Own7", Priority = 7), Probe("Own1", Priority = 1)]
    public int First(int n) { Journal.Write("handler First"); return n + 1; }

    [WebMethod, Probe("Own1", Priority = 1)]
    public int Second(int n) { Journal.Write("handler Second"); return n + 1; }

    [WebMethod]
    public int Plain(int n) { Journal.Write("handler Plain"); return n + 1; }

    [WebMethod, Probe("Own1", Priority = 1)]
    public int Fail(int n) { Journal.Write("handler Fail"); throw new SoapException("no", SoapException.ClientFaultCode); }
}

[WebService(Namespace = "urn:probed"), SoapDocumentService(RoutingStyle = SoapServiceRoutingStyle.RequestElement)]
public class ProbedByBody : Probed { }
