@javax.jws.WebService(endpointInterface = "orders.OrdersSoap", targetNamespace = "urn:orders")
public class OrdersEcho implements orders.OrdersSoap {
    public orders.Order echo(orders.Order order) { return order; }

    public String hello(String name) { return name; }

    public static void main(String[] args) throws Exception { Publisher.publish(new OrdersEcho()); }
}
