package io.rebalancer.web.desk;

import java.util.List;

/** One book's accounts at one moment's prices. The rows are in no order. */
public record DeskSheet(
    List<AccountRow> accounts, List<ApprovalRow> approvals, DeskFigures figures) {}
