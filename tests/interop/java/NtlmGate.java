// Guards a fixed reply with the JDK's NTLMv2 verifier, connection by connection, as IIS does. Prints its origin.
// The reply's headers tell who was let in, and how many handshakes there have been.
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.security.ntlm.NTLMException;
import com.sun.security.ntlm.Server;
import java.net.InetSocketAddress;
import java.util.*;

public class NtlmGate {
    static final Map<Integer, byte[]> nonces = new HashMap<>();
    static final Map<Integer, String> users = new HashMap<>();
    static int handshakes;

    static String challengeFor(HttpExchange http, int connection) throws NTLMException {
        Server verifier = new Server("NTLMv2", "CORP") {
            public char[] getPassword(String domain, String user) { return "p\u00e4ssword".toCharArray(); }
        };
        String given = http.getRequestHeaders().getFirst("Authorization");
        if (given == null) return "NTLM";
        users.remove(connection);
        byte[] message = Base64.getDecoder().decode(given.substring(5));
        if (message[8] == 1) {
            byte[] nonce = new byte[8];
            new Random().nextBytes(nonce);
            nonces.put(connection, nonce);
            handshakes++;
            return "NTLM " + Base64.getEncoder().encodeToString(verifier.type2(message, nonce));
        }
        String[] who = verifier.verify(message, nonces.remove(connection));
        users.put(connection, who[2] + "\\" + who[0]);
        return "NTLM";
    }

    public static void main(String[] args) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", http -> {
            int connection = http.getRemoteAddress().getPort();
            http.getRequestBody().readAllBytes();
            String challenge = "NTLM";
            try { challenge = challengeFor(http, connection); } catch (NTLMException refused) { }
            boolean known = users.containsKey(connection);
            byte[] reply = (known ? args[0] : "who?").getBytes();
            http.getResponseHeaders().add("Content-Type", "text/xml");
            if (known) http.getResponseHeaders().add("X-Seen", users.get(connection) + " " + handshakes);
            else http.getResponseHeaders().add("WWW-Authenticate", challenge);
            http.sendResponseHeaders(known ? 200 : 401, reply.length);
            http.getResponseBody().write(reply);
            http.close();
        });
        server.start();
        System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
    }
}
