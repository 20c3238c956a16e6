// Makes a service say in its WSDL which methods have the yml extension.
using System;
using System.Web.Services;
using System.Web.Services.Configuration;
using System.Web.Services.Description;
using System.Web.Services.Protocols;

[XmlFormatExtension("action", YmlAction.Namespace, typeof(OperationBinding))]
[XmlFormatExtensionPrefix("yml", YmlAction.Namespace)]
public class YmlAction : ServiceDescriptionFormatExtension {
  public const string Namespace = "http://example.com/yml";
  public bool Reverse;
}

[AttributeUsage(AttributeTargets.Method)]
public class YmlAttribute : SoapExtensionAttribute {
  public override Type ExtensionType { get { return typeof(YmlExtension); } }
  public override int Priority { get; set; }
}

public class YmlReflector : SoapExtensionReflector {
  public override void ReflectMethod() {
    if (ReflectionContext.Method.GetCustomAttribute(typeof(YmlAttribute)) == null) return;
    ReflectionContext.OperationBinding.Extensions.Add(new YmlAction { Reverse = true, Required = true });
  }
}

[WebService(Namespace = "urn:greeter")]
public class Greeter {
  [WebMethod, Yml]
  public string Backwards(string name) { return "Привет, " + name; }

  [WebMethod]
  public string Plain(string name) { return "Hello, " + name; }
}
