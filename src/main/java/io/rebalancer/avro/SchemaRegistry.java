package io.rebalancer.avro;

import io.rebalancer.avro.WriterSchema.UnusableSchema;
import io.rebalancer.model.InvalidInputException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The schemas that this instance has fetched. No method blocks: requests run on other threads, and
 * are repeated until the registry answers, or the caller cancels the future.
 */
public final class SchemaRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final int THREADS = 2;
  private static final long FIRST_RETRY_MILLIS = 100;
  private static final long LAST_RETRY_MILLIS = 2_000;
  private static final long WARNING_GAP_NANOS = Duration.ofMinutes(1).toNanos();
  private static final WriterSchema MISSING =
      new UnusableSchema("the schema registry does not have");

  private interface RegistryCall<T> {
    T call() throws RegistryUnavailableException, InterruptedException;
  }

  private final RegistryClient client;
  private final ScheduledExecutorService threads =
      new ScheduledThreadPoolExecutor(THREADS, SchemaRegistry::newThread);

  /** An id that is missing is not kept, since the registry may give it out later. */
  private final Map<Integer, WriterSchema> schemas = new ConcurrentHashMap<>();

  /** The requests that have failed and are being repeated. */
  private final Set<RetriedRequest<?>> failing = ConcurrentHashMap.newKeySet();

  private long lastWarning;

  public SchemaRegistry(RegistryAddress address) {
    client = new RegistryClient(address);
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "schema-registry");
    thread.setDaemon(true);
    return thread;
  }

  /** Returns true if the schema has been fetched. */
  public boolean has(int id) {
    return schemas.containsKey(id);
  }

  /** Completes once each schema has been fetched, or the registry has said that it lacks it. */
  public CompletableFuture<?> fetch(Collection<Integer> ids) {
    Deque<Integer> left = new ArrayDeque<>(ids);
    return submit(
        "Records wait for their schema",
        () -> {
          for (; !left.isEmpty(); left.removeFirst()) {
            int id = left.getFirst();
            WriterSchema schema = has(id) ? null : client.find(id);
            if (schema != null) {
              schemas.put(id, schema);
            }
          }
          return ids;
        });
  }

  /**
   * The JSON document in a value of the wire format. The caller must have waited for {@link #fetch}
   * after it received the value, unless the registry {@link #has} the schema.
   *
   * @throws InvalidInputException if the schema is missing or unusable, or the payload is damaged
   */
  public byte[] toJson(byte[] framed) {
    return schemas.getOrDefault(WireFormat.schemaId(framed), MISSING).toJson(framed);
  }

  /** Completes with the id of the schema in this subject, where it is registered if need be. */
  public CompletableFuture<Integer> register(String subject, DocumentSchema schema) {
    return submit(
        "Allocations and orders wait for the schema of " + subject,
        () -> client.idOf(subject, schema));
  }

  /** How long the oldest request that fails has waited, or 0 if none fails. */
  public double waitSeconds() {
    long now = System.nanoTime();
    return failing.stream().mapToLong(request -> now - request.since).max().orElse(0) / 1e9;
  }

  private <T> CompletableFuture<T> submit(String consequence, RegistryCall<T> call) {
    RetriedRequest<T> request = new RetriedRequest<>(consequence, call);
    request.schedule(0);
    return request.result;
  }

  private synchronized void failed(RetriedRequest<?> request, String reason) {
    long now = System.nanoTime();
    if (failing.isEmpty() || now - lastWarning > WARNING_GAP_NANOS) {
      lastWarning = now;
      LOG.warn("{}, since the schema registry cannot be used: {}.", request.consequence, reason);
    }
    failing.add(request);
  }

  private synchronized void ended(RetriedRequest<?> request) {
    if (failing.remove(request) && failing.isEmpty() && !request.result.isCancelled()) {
      LOG.info("The schema registry answers again.");
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private final class RetriedRequest<T> {
    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final long since = System.nanoTime();
    private final String consequence;
    private final RegistryCall<T> call;

    RetriedRequest(String consequence, RegistryCall<T> call) {
      this.consequence = consequence;
      this.call = call;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The result has the outcome.
    void schedule(long delayMillis) {
      try {
        threads.schedule(() -> attempt(delayMillis), delayMillis, TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException closed) {
        // The result stays incomplete, so its records wait for the next start.
      }
    }

    private void attempt(long delayMillis) {
      try {
        if (!result.isCancelled()) {
          result.complete(call.call());
        }
        ended(this);
      } catch (InterruptedException closed) {
        Thread.currentThread().interrupt();
      } catch (RegistryUnavailableException | RuntimeException | OutOfMemoryError e) {
        failed(
            this,
            e instanceof RegistryUnavailableException
                ? String.valueOf(e.getMessage())
                : e.getClass().getSimpleName());
        schedule(Math.min(LAST_RETRY_MILLIS, Math.max(FIRST_RETRY_MILLIS, 2 * delayMillis)));
      }
    }
  }
}
