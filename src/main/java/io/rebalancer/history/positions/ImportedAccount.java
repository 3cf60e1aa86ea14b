package io.rebalancer.history.positions;

import io.rebalancer.model.Account;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An account as its files state it.
 *
 * @param cashStated false if neither a file nor the user gave the cash. It is then 0, and the
 *     account must not be published.
 * @param currency of the cash and the costs, or null if the files do not say
 */
public record ImportedAccount(
    String investorId,
    Account account,
    boolean cashStated,
    @Nullable String currency,
    List<String> files) {}
