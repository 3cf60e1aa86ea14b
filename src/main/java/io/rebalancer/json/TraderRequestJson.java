package io.rebalancer.json;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.model.internal.InputRange;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and writes the requests to approve an allocation, and to pause or resume a market. */
public final class TraderRequestJson {
  private static final int MAX_APPROVALS = 1_000;
  private static final int LONGEST_REASON = 1_000;

  /** A double holds every whole number up to this. */
  private static final long LARGEST_SEQUENCE = (1L << 53) - 1;

  /** The allocation that a trader approves. */
  public record ApprovalRequest(String investorId, long sequence) {}

  private TraderRequestJson() {}

  /** Reads the approval of one investor, whose id the document may leave out. */
  public static ApprovalRequest readApproval(byte[] json, String investorId) {
    return approval(JsonField.parse("approval", json), investorId);
  }

  public static List<ApprovalRequest> readApprovals(byte[] json) {
    JsonField request = JsonField.parse("request", json);
    request.allowOnly("approvals");
    JsonField list = request.document("approvals");
    Set<String> investors = new HashSet<>();
    return list.items(
        item -> {
          ApprovalRequest approval = approval(item, null);
          if (!investors.add(approval.investorId())) {
            throw item.get("investorId").mustBe("listed only once");
          }
          if (investors.size() > MAX_APPROVALS) {
            throw list.invalid("must have at most " + MAX_APPROVALS + " items");
          }
          return approval;
        });
  }

  private static ApprovalRequest approval(JsonField source, @Nullable String expectedId) {
    source.allowOnly("investorId", "sequence");
    String investorId = DocumentIds.resolve(source, "investorId", expectedId);
    if (investorId.isBlank() || investorId.length() > InputRange.LONGEST_NAME) {
      throw source
          .get("investorId")
          .invalid("must be a name of 1 to " + InputRange.LONGEST_NAME + " characters");
    }
    long sequence = source.get("sequence").whole();
    if (sequence < 1 || sequence > LARGEST_SEQUENCE) {
      throw source.get("sequence").mustBe("the sequence of an allocation, which starts at 1");
    }
    return new ApprovalRequest(investorId, sequence);
  }

  /** Reads the reason of a pause or a resumption. The body may be empty. */
  public static Optional<String> readReason(byte[] json) {
    if (json.length == 0) {
      return Optional.empty();
    }
    JsonField source = JsonField.parse("pause", json);
    source.allowOnly("reason");
    String reason = source.find("reason", JsonField::text);
    if (reason != null && reason.codePointCount(0, reason.length()) > LONGEST_REASON) {
      throw source.get("reason").invalid("must have at most " + LONGEST_REASON + " characters");
    }
    return Optional.ofNullable(reason);
  }

  public static byte[] write(ApprovalRequest request) {
    return DocumentWriter.document(
        request,
        (out, approval) -> {
          out.text("investorId", approval.investorId());
          out.whole("sequence", approval.sequence());
        });
  }

  /** Writes what was asked for, which is the same in a retry: neither the user nor the time. */
  public static byte[] write(MarketPause request) {
    return DocumentWriter.document(
        request,
        (out, pause) -> {
          out.text("marketId", pause.marketId());
          out.flag("paused", pause.paused());
          out.text("reason", pause.reason());
        });
  }
}
