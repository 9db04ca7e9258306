# The Julia side of the bridge. Arrays cross it 0-based, and are shifted here and nowhere else.
import Graphs, QuantumHamlets

function build_graph(n, edges)
    graph = Graphs.SimpleGraph(Int(n))
    for i in 1:size(edges, 1)
        Graphs.add_edge!(graph, Int(edges[i, 1]) + 1, Int(edges[i, 2]) + 1)
    end
    # add_edge! drops a bad edge without a word.
    Graphs.ne(graph) == size(edges, 1) || error("edges were lost on the way to Julia")
    return graph
end

function run_bury(graph, k, seeded)
    method = seeded ? QuantumHamlets.bury_heuristic_local_v2 : QuantumHamlets.bury_heuristic_global_v2
    registry = method(graph, Int(k))
    # A registry iterates in hash order, so index it.
    return Int[registry[v] - 1 for v in 1:Graphs.nv(graph)]
end

function time_bury(graph, k, seeded)
    start = time_ns()
    homes = run_bury(graph, k, seeded)
    seconds = (time_ns() - start) / 1e9
    return homes, seconds
end

function build_land(homes, k)
    registry = Dict{Int,Int}(v => Int(homes[v]) + 1 for v in 1:length(homes))
    return QuantumHamlets.quantumLand(registry, Int(k), length(homes))
end

function count_cut_edges(graph, homes, k)
    return Int(first(QuantumHamlets.naive_cost_of_partition(build_land(homes, k), graph)))
end

function count_matchings(graph, homes, k)
    return Int(first(QuantumHamlets.matching_cost_of_partition(build_land(homes, k), graph)))
end
