#include "sweep/scale.h"

#include "graph/rescale.h"

bool scale_has_cut(const Schedule *schedule) {
    bool found = !schedule->form.looped;
    for (int i = 0; i < schedule->sweep_count; i++)
        found = found || !schedule->sweeps[i].aside;
    return found;
}

static int cheapest_cut(const Drafts *drafts, Number scale) {
    int best = drafts->drafts->cut;
    long long least = -1;
    for (int first = 0, end = 0; first < drafts->count && drafts->count > 1; first = end) {
        int cut = drafts->drafts[first].cut;
        long long cost = 0;
        for (end = first; end < drafts->count && drafts->drafts[end].cut == cut; end++)
            cost += (long long)draft_rounds(&drafts->drafts[end]) *
                    graph_scale_cost(drafts->drafts[end].graph, scale);
        if (cut != NO_CUT && (least < 0 || best == NO_CUT || cost < least)) {
            least = cost < 0 ? 0 : cost;
            best = cut;
        }
    }
    return best;
}

void scale_drafts(Drafts *drafts, Number scale) {
    int cut = cheapest_cut(drafts, scale);
    for (Draft *draft = drafts->drafts; draft < drafts->drafts + drafts->count; draft++)
        if (draft->cut == cut)
            draft->graph = graph_scale(draft->graph, scale);
}
