// Calls our service with the header class that `wsdl` generates. Arguments: the password.
using System;
using System.Web.Services.Protocols;

static class GuardedClient
{
    static void Main(string[] args)
    {
        var calculator = new Calculator { AuthHeaderValue = new AuthHeader { Username = "shop", Password = args[0] } };
        try { Console.Write(calculator.Add(1, 2)); }
        catch (SoapException error) { Console.Write(error.Message); }
    }
}
