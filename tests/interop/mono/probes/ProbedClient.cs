// A proxy in the shape that `wsdl` generates, with the attributes that match ATTACHED in probes.ts.
// Arguments: the address, then the operations to call. Prints the result of each.
using System;
using System.Linq;
using System.Web.Services;
using System.Web.Services.Protocols;

[WebServiceBinding(Name = "ProbedSoap", Namespace = "urn:probed")]
public class ProbedClient : SoapHttpClientProtocol
{
    [SoapDocumentMethod("urn:probed/First"), Probe("Own7", Priority = 7), Probe("Own1", Priority = 1)]
    public int First(int n) { return Call("First", n); }

    [SoapDocumentMethod("urn:probed/Second"), Probe("Own1", Priority = 1)]
    public int Second(int n) { return Call("Second", n); }

    [SoapDocumentMethod("urn:probed/Plain")]
    public int Plain(int n) { return Call("Plain", n); }

    [SoapDocumentMethod("urn:probed/Fail"), Probe("Own1", Priority = 1)]
    public int Fail(int n) { return Call("Fail", n); }

    int Call(string operation, int n) { return (int)Invoke(operation, new object[] { n })[0]; }

    static void Main(string[] args)
    {
        var client = new ProbedClient { Url = args[0] };
        foreach (var operation in args.Skip(1))
        {
            try { Console.WriteLine(client.Call(operation, 1)); }
            catch (SoapException fault) { Console.WriteLine(fault.Code.Name); }
        }
    }
}
