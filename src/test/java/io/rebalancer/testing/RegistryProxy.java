package io.rebalancer.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands before the real registry, and fails as a registry or its proxy can. */
public final class RegistryProxy implements AutoCloseable {
  /** For {@link #failWith}: the connection is closed with no answer. */
  public static final int DROP = -1;

  /** For {@link #failWith}: the connection stays open with no answer. */
  public static final int HANG = -2;

  public record Call(String method, String path, String authorization) {}

  private final Apicurio registry;
  private final HttpServer server;
  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private volatile int failure;
  private volatile boolean readOnly;

  public RegistryProxy(Apicurio registry) {
    this.registry = registry;
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Answers every request with this status, and a page that repeats the credentials. */
  public void failWith(int status) {
    failure = status;
  }

  public void recover() {
    failure = 0;
  }

  public void allowOnlyReads() {
    readOnly = true;
  }

  public List<Call> calls() {
    return calls;
  }

  private void handle(HttpExchange exchange) throws IOException {
    Call call =
        new Call(
            exchange.getRequestMethod(),
            exchange.getRequestURI().toString(),
            exchange.getRequestHeaders().getFirst("Authorization"));
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    int status = readOnly && !call.method().equals("GET") ? 403 : failure;
    calls.add(call);
    if (status == 0) {
      HttpResponse<String> response = registry.call(call.method(), call.path(), body);
      reply(exchange, response.statusCode(), response.body());
    } else if (status == DROP) {
      exchange.close();
    } else if (status != HANG) {
      reply(exchange, status, "<html>No luck for " + call.authorization() + "</html>");
    }
  }

  private static void reply(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      byte[] bytes = text.getBytes(UTF_8);
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
