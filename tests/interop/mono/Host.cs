// Serves a folder as an ASP.NET application on loopback, and prints its origin. Debian 12's xsp4 crashes at start.
using System;
using System.IO;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using System.Web;
using System.Web.Hosting;

public class Host : MarshalByRefObject
{
    static void Main(string[] args)
    {
        var host = (Host)ApplicationHost.CreateApplicationHost(typeof(Host), "/", args[0]);
        Console.WriteLine(host.Start());
        // The pipe closes when the test process ends in any way, so no host outlives it.
        Console.In.ReadToEnd();
        Environment.Exit(0);
    }

    public override object InitializeLifetimeService() { return null; }

    public string Start()
    {
        // HttpListener cannot take port 0, and another process may take a port between finding and binding it.
        for (int attempt = 1; ; attempt++)
        {
            var origin = "http://127.0.0.1:" + FreePort();
            var listener = new HttpListener();
            listener.Prefixes.Add(origin + "/");
            try { listener.Start(); }
            catch (Exception) when (attempt < 10) { continue; }
            new Thread(() => { for (;;) ThreadPool.QueueUserWorkItem(Serve, listener.GetContext()); }).Start();
            return origin;
        }
    }

    static int FreePort()
    {
        var socket = new TcpListener(IPAddress.Loopback, 0);
        socket.Start();
        try { return ((IPEndPoint)socket.LocalEndpoint).Port; }
        finally { socket.Stop(); }
    }

    static void Serve(object state)
    {
        var context = (HttpListenerContext)state;
        try { HttpRuntime.ProcessRequest(new ListenerRequest(context)); }
        catch (Exception error)
        {
            Console.Error.WriteLine(error);
            context.Response.Abort();
        }
    }
}

class ListenerRequest : SimpleWorkerRequest
{
    readonly HttpListenerRequest request;
    readonly HttpListenerResponse response;
    readonly byte[] body;
    readonly MemoryStream reply = new MemoryStream();
    bool ended;

    public ListenerRequest(HttpListenerContext context)
        : base(context.Request.Url.AbsolutePath.TrimStart('/'), context.Request.Url.Query.TrimStart('?'), TextWriter.Null)
    {
        request = context.Request;
        response = context.Response;
        var buffer = new MemoryStream();
        request.InputStream.CopyTo(buffer);
        body = buffer.ToArray();
    }

    public override string GetHttpVerbName() { return request.HttpMethod; }
    public override string GetHttpVersion() { return "HTTP/1.1"; }
    public override int GetLocalPort() { return request.LocalEndPoint.Port; }
    public override string GetServerName() { return "127.0.0.1"; }
    public override byte[] GetPreloadedEntityBody() { return body; }
    public override bool IsEntireEntityBodyIsPreloaded() { return true; }
    public override string GetUnknownRequestHeader(string name) { return request.Headers[name]; }

    public override string GetKnownRequestHeader(int index)
    {
        // A chunked request has been read whole by now.
        if (index == HeaderContentLength) return body.Length.ToString();
        return index == HeaderTransferEncoding ? null : request.Headers[GetKnownRequestHeaderName(index)];
    }

    public override string[][] GetUnknownRequestHeaders()
    {
        var names = Array.FindAll(request.Headers.AllKeys, name => GetKnownRequestHeaderIndex(name) < 0);
        return Array.ConvertAll(names, name => new[] { name, request.Headers[name] });
    }

    public override void SendStatus(int code, string description) { response.StatusCode = code; }
    public override void SendResponseFromMemory(byte[] data, int length) { reply.Write(data, 0, length); }
    public override void FlushResponse(bool finalFlush) { }

    public override void SendKnownResponseHeader(int index, string value)
    {
        SendUnknownResponseHeader(GetKnownResponseHeaderName(index), value);
    }

    public override void SendUnknownResponseHeader(string name, string value)
    {
        // The listener frames the reply itself.
        if (name != "Content-Length" && name != "Transfer-Encoding") response.AppendHeader(name, value);
    }

    public override void EndOfRequest()
    {
        if (ended) return;
        ended = true;
        try { response.Close(reply.ToArray(), true); }
        catch (Exception error) { Console.Error.WriteLine(error); }
    }
}
