// The usual way to write a SoapExtension that changes a message: put a buffer in the chain, and copy across it.
using System;
using System.IO;
using System.Web.Services.Protocols;

public abstract class RewritingExtension : SoapExtension
{
    Stream outer;
    MemoryStream inner;

    protected abstract byte[] Incoming(byte[] bytes, SoapMessage message);
    protected abstract byte[] Outgoing(byte[] bytes, SoapMessage message);

    public override object GetInitializer(Type serviceType) { return null; }
    public override object GetInitializer(LogicalMethodInfo method, SoapExtensionAttribute attribute) { return null; }
    public override void Initialize(object initializer) { }

    public override Stream ChainStream(Stream stream)
    {
        outer = stream;
        return inner = new MemoryStream();
    }

    public override void ProcessMessage(SoapMessage message)
    {
        if (message.Stage == SoapMessageStage.BeforeDeserialize)
        {
            var received = new MemoryStream();
            outer.CopyTo(received);
            var bytes = Incoming(received.ToArray(), message);
            inner.Write(bytes, 0, bytes.Length);
            inner.Position = 0;
        }
        else if (message.Stage == SoapMessageStage.AfterSerialize)
        {
            var bytes = Outgoing(inner.ToArray(), message);
            outer.Write(bytes, 0, bytes.Length);
            outer.Flush();
        }
    }
}
