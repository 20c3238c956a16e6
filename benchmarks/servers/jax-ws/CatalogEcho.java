@javax.jws.WebService(endpointInterface = "catalog.OrdersSoap", targetNamespace = "urn:catalog")
public class CatalogEcho implements catalog.OrdersSoap {
    public catalog.Shelf echo(catalog.Shelf order) { return order; }

    public static void main(String[] args) throws Exception { Publisher.publish(new CatalogEcho()); }
}
