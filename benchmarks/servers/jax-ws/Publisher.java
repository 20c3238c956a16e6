import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import javax.xml.ws.Endpoint;

/** Serves an endpoint on loopback, prints the port, and ends when its input does. */
class Publisher {
    static void publish(Object service) throws Exception {
        java.util.logging.LogManager.getLogManager().reset();
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 128);
        Endpoint.create(service).publish(server.createContext("/orders"));
        server.start();
        System.out.println(server.getAddress().getPort());
        System.in.read();
        System.exit(0);
    }
}
