// A JAX-WS service with MTOM that demands WS-Addressing. Prints its origin, and serves /1.1 and /1.2.
import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import javax.jws.WebParam;
import javax.jws.WebResult;
import javax.jws.WebService;
import javax.xml.ws.Endpoint;
import javax.xml.ws.soap.Addressing;
import javax.xml.ws.soap.MTOM;
import javax.xml.ws.soap.SOAPBinding;

@WebService(targetNamespace = "urn:java")
// Debian's build cannot generate the classes that the wrapped style needs.
@javax.jws.soap.SOAPBinding(parameterStyle = javax.jws.soap.SOAPBinding.ParameterStyle.BARE)
@MTOM
@Addressing(required = true)
public class FileService {
    public static class File {
        public byte[] data;
    }

    @WebResult(name = "inverted")
    public File invert(@WebParam(name = "file") File file) {
        if (file.data.length == 0) throw new IllegalArgumentException("nothing to invert");
        for (int i = 0; i < file.data.length; i++) file.data[i] ^= 0xff;
        return file;
    }

    public static void main(String[] args) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        Endpoint.create(SOAPBinding.SOAP11HTTP_BINDING, new FileService()).publish(server.createContext("/1.1"));
        Endpoint.create(SOAPBinding.SOAP12HTTP_BINDING, new FileService()).publish(server.createContext("/1.2"));
        server.start();
        System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
    }
}
