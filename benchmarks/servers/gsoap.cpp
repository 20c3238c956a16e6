// The echo server on gSOAP, with a thread for each kept-alive connection. Prints its port, and ends when its input does.
#include <cstdio>
#include <thread>
#include "soapH.h"
#include "OrdersSoap.nsmap"

int __ns1__Echo(soap *, _ns1__Echo *request, _ns1__EchoResponse &reply) {
  reply.EchoResult = request->order;
  return SOAP_OK;
}

#ifdef ORDERS
int __ns1__Hello(soap *, _ns1__Hello *, _ns1__HelloResponse &) { return SOAP_OK; }
#endif

// soap_serve frees nothing until its connection closes.
static int release(soap *context) {
  soap_destroy(context);
  soap_end(context);
  return SOAP_OK;
}

int main() {
  soap *server = soap_new1(SOAP_IO_KEEPALIVE | SOAP_XML_TREE | SOAP_C_UTFSTRING);
  server->max_keep_alive = 0;
  server->fserveloop = release;
  server->socket_flags = MSG_NOSIGNAL;
  server->maxoccurs = 1000000;
  sockaddr_in address;
  socklen_t size = sizeof address;
  getsockname(soap_bind(server, "127.0.0.1", 0, 128), (sockaddr *)&address, &size);
  printf("%d\n", ntohs(address.sin_port));
  fflush(stdout);
  std::thread([] { getchar(); _exit(0); }).detach();
  while (soap_valid_socket(soap_accept(server))) {
    std::thread([](soap *connection) {
      soap_serve(connection);
      release(connection);
      soap_free(connection);
    }, soap_copy(server)).detach();
  }
}
