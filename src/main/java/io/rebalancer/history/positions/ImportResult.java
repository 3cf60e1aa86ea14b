package io.rebalancer.history.positions;

import java.util.List;

/**
 * What a set of files gave.
 *
 * @param accounts in the files' order, without those that were refused
 * @param notes every row that was left out, every assumption, and the totals that were checked
 * @param refusals each is of one account, or of a whole file if it has no {@code investorId}
 */
public record ImportResult(
    List<ImportedAccount> accounts, List<ImportNote> notes, List<ImportNote> refusals) {

  /**
   * Returns true if a whole file was refused. It may hold a part of any account, so none should be
   * published.
   */
  public boolean hasRefusedFile() {
    return refusals.stream().anyMatch(refusal -> refusal.investorId() == null);
  }
}
