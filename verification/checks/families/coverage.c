/* The suite, held to the claims of the paper. */
#include "checks/check.h"
#include "checks/claims.h"

static unsigned covered_claims(void) {
    unsigned covered = 0;
    const check_family *family;
    for (int index = 0; (family = check_family_at(index)); index++)
        for (int k = 0; k < family->count; k++)
            covered |= family->checks[k].tier == TIER_STUDY ? 0 : family->checks[k].covers;
    return covered;
}

static esbgk_status count_unchecked(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    (void)variant, (void)error;
    outcome->measured = outcome->reference = 0;
    const paper_claim *claim;
    for (int index = 0; (claim = paper_claim_at(index)); index++)
        if (!(covered_claims() & claim->flag)) {
            outcome->measured++;
            check_note(outcome, "No check for: %s", claim->text);
        }
    return ESBGK_OK;
}

static const check checks[] = {{
    .id = "paper/claims-without-a-check",
    .claim = "Every claim of the paper has a check in the gate or the full tier.",
    .reference = "The table of the paper's claims",
    .metric = METRIC_ABSOLUTE,
    .tolerance_reason = "It is a count.",
    .measure = count_unchecked,
}};

const check_family paper_family = {"paper", "Coverage", "The suite is held to the paper's claims.",
                                   CHECK_LIST(checks)};
