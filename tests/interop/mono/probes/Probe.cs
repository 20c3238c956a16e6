// SoapExtensions that write down all that happens to them. probes.ts has the same ones, and explains the lines.
using System;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Web.Services.Protocols;

public static class Journal
{
    static readonly string file = Environment.GetEnvironmentVariable("JOURNAL");

    public static void Write(string line) { lock (file) File.AppendAllText(file, line + "\n"); }
}

public class Probe : RewritingExtension
{
    string initializer, name;

    public override object GetInitializer(Type serviceType) { return Prepare(GetType().Name + " service"); }

    public override object GetInitializer(LogicalMethodInfo method, SoapExtensionAttribute attribute)
    {
        return Prepare(((ProbeAttribute)attribute).Name + " " + method.Name);
    }

    static string Prepare(string placement)
    {
        Journal.Write("getInitializer " + placement);
        return placement;
    }

    public override void Initialize(object value)
    {
        initializer = (string)value;
        name = initializer.Split(' ')[0];
        Journal.Write("initialize " + initializer);
    }

    public override void ProcessMessage(SoapMessage message)
    {
        if (message.Stage == SoapMessageStage.BeforeSerialize) Journal.Write("beforeSerialize " + name);
        if (message.Stage == SoapMessageStage.AfterDeserialize) Journal.Write("afterDeserialize " + name);
        base.ProcessMessage(message);
    }

    protected override byte[] Incoming(byte[] bytes, SoapMessage message) { return Mark("beforeDeserialize", bytes); }
    protected override byte[] Outgoing(byte[] bytes, SoapMessage message) { return Mark("afterSerialize", bytes); }

    byte[] Mark(string stage, byte[] bytes)
    {
        var text = Encoding.UTF8.GetString(bytes) + "<!--" + name + "-->";
        var marks = Regex.Matches(text, @"<!--(\w+)-->").Cast<Match>().Select(match => match.Groups[1].Value);
        Journal.Write(stage + " " + name + " " + string.Join(">", marks));
        return Encoding.UTF8.GetBytes(text);
    }
}

// An entry in a config file has no options, so each needs a class to give it a name.
public class High2 : Probe { }
public class High9 : Probe { }
public class Low0 : Probe { }
public class Low4 : Probe { }
public class TieA : Probe { }
public class TieB : Probe { }

[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public class ProbeAttribute : SoapExtensionAttribute
{
    public readonly string Name;

    public ProbeAttribute(string name) { Name = name; }

    public override Type ExtensionType { get { return typeof(Probe); } }
    public override int Priority { get; set; }
}
