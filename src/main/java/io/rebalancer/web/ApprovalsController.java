package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.json.TraderRequestJson;
import io.rebalancer.json.TraderRequestJson.ApprovalRequest;
import io.rebalancer.stream.BookReply;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Caller;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an allocation's trades into orders, if the investor's book agrees. */
@Controller("/api/v1/allocations")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ApprovalsController {
  private static final String NO_ANSWER =
      "The investor's book did not answer in time, and may still send the orders. It is safe to"
          + " approve again: an allocation's orders go out only once, and with the same"
          + " Idempotency-Key the answer lists them.";

  enum ApprovalOutcome {
    APPROVED,
    REFUSED,
    UNKNOWN
  }

  /**
   * What became of one approval.
   *
   * @param reason null if it was approved
   */
  record ApprovalResponse(
      String investorId,
      long sequence,
      ApprovalOutcome outcome,
      List<String> orderIds,
      List<String> cutSymbols,
      @Nullable String reason) {

    static ApprovalResponse of(ApprovalRequest request, @Nullable BookReply reply) {
      String id = request.investorId();
      if (reply == null) {
        return new ApprovalResponse(
            id, request.sequence(), ApprovalOutcome.UNKNOWN, List.of(), List.of(), NO_ANSWER);
      }
      ApprovalOutcome outcome =
          reply.refusal() == null ? ApprovalOutcome.APPROVED : ApprovalOutcome.REFUSED;
      return new ApprovalResponse(
          id, request.sequence(), outcome, reply.orderIds(), reply.cutSymbols(), reply.refusal());
    }
  }

  private final BookCalls books;
  private final InvestorReads investors;
  private final RequestBodies bodies;

  ApprovalsController(BookCalls books, InvestorReads investors, RequestBodies bodies) {
    this.books = books;
    this.investors = investors;
    this.bodies = bodies;
  }

  @Post(Parameters.ID + "/approve")
  byte[] approve(HttpRequest<?> request) {
    String id = Parameters.id(request);
    ApprovalRequest approval =
        bodies.use(request, body -> TraderRequestJson.readApproval(body, id));
    ApprovalResponse response = send(request, List.of(approval)).get(0);
    if (response.outcome() == ApprovalOutcome.UNKNOWN) {
      throw ApiException.unavailable(NO_ANSWER);
    }
    if (response.reason() != null) {
      // Not asked beforehand, since the view may lag behind an allocation that came from Kafka.
      throw isUnknown(id)
          ? ApiException.notFound("subscription for the investor", id)
          : ApiException.conflict(response.reason());
    }
    return Json.write(response);
  }

  @Post("/approve")
  byte[] approveMany(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return Json.write(
        Page.whole(send(request, bodies.use(request, TraderRequestJson::readApprovals))));
  }

  private List<ApprovalResponse> send(HttpRequest<?> request, List<ApprovalRequest> approvals) {
    String idempotencyKey = request.getHeaders().get(TopicProducer.IDEMPOTENCY_KEY);
    List<CompletableFuture<BookReply>> replies =
        books.requests().approve(approvals, Caller.name(request), idempotencyKey);
    return IntStream.range(0, approvals.size())
        .mapToObj(i -> ApprovalResponse.of(approvals.get(i), BookCalls.await(replies.get(i))))
        .toList();
  }

  private boolean isUnknown(String investorId) {
    try {
      return investors.findSubscription(investorId) == null;
    } catch (ApiException unavailable) {
      return false;
    }
  }
}
