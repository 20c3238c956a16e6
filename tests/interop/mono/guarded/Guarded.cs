// An ASMX service that checks credentials in a header.
using System.Web.Services;
using System.Web.Services.Protocols;

public class AuthHeader : SoapHeader
{
    public string Username;
    public string Password;
}

[WebService(Namespace = "urn:guarded")]
public class Guarded : WebService
{
    public AuthHeader Auth;

    [WebMethod, SoapHeader("Auth")]
    public string Who()
    {
        if (Auth == null || Auth.Password != "pä&ss") throw new SoapException("denied", SoapException.ClientFaultCode);
        return Auth.Username;
    }
}
