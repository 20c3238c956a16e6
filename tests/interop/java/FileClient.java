// Calls each port of our service through the classes from wsimport. Only the WSDL's policy turns MTOM and addressing on.
import files.*;
import java.util.Arrays;
import javax.xml.ws.Holder;
import javax.xml.ws.soap.SOAPFaultException;

public class FileClient {
    public static void main(String[] args) {
        byte[] data = new byte[100_000];
        new java.util.Random(1).nextBytes(data);
        Files service = new Files();
        for (FilesSoap port : Arrays.asList(service.getFilesSoap(), service.getFilesSoap12())) {
            Holder<byte[]> b = new Holder<>();
            port.move(new Holder<>("swap"), new Holder<>(data), b);
            System.out.println(Arrays.equals(b.value, data));
            try {
                port.move(new Holder<>("refuse"), new Holder<>(data), b);
            } catch (SOAPFaultException fault) {
                System.out.println(fault.getFault().getFaultString());
            }
        }
    }
}
