// Aligns globally with WFA2, exactly, and gives the score.
// link: wfa2 m
// include: /usr/include/wfa2lib
#include <utils/commons.h>
#include <wavefront/wfa.h>

static wavefront_aligner_attr_t exact(int bidirectional, distance_metric_t metric) {
    wavefront_aligner_attr_t attributes = wavefront_aligner_attr_default;
    attributes.distance_metric = metric;
    attributes.alignment_scope = compute_alignment;
    attributes.memory_mode = bidirectional ? wavefront_memory_ultralow : wavefront_memory_high;
    attributes.heuristic.strategy = wf_heuristic_none;
    return attributes;
}

wavefront_aligner_t *wfa2_new_edit(int bidirectional) {
    wavefront_aligner_attr_t attributes = exact(bidirectional, edit);
    return wavefront_aligner_new(&attributes);
}

wavefront_aligner_t *wfa2_new(int bidirectional, int mismatch, int open, int extend) {
    wavefront_aligner_attr_t attributes = exact(bidirectional, gap_affine);
    attributes.affine_penalties = (affine_penalties_t){
        .match = 0, .mismatch = mismatch, .gap_opening = open, .gap_extension = extend};
    return wavefront_aligner_new(&attributes);
}

int wfa2_align(wavefront_aligner_t *aligner, const char *query, int query_len, const char *target,
               int target_len) {
    if (wavefront_align(aligner, query, query_len, target, target_len)) abort();
    // BiWFA leaves the score unset on short pairs. An edit distance comes as a positive number.
    if (aligner->penalties.distance_metric == edit)
        return -(aligner->bialigner ? cigar_score_edit(aligner->cigar) : aligner->cigar->score);
    if (!aligner->bialigner) return aligner->cigar->score;
    affine_penalties_t penalties = {.mismatch = aligner->penalties.mismatch,
                                    .gap_opening = aligner->penalties.gap_opening1,
                                    .gap_extension = aligner->penalties.gap_extension1};
    return cigar_score_gap_affine(aligner->cigar, &penalties);
}

void wfa2_free(wavefront_aligner_t *aligner) { wavefront_aligner_delete(aligner); }
