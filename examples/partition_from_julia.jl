# Partition a Graphs.jl graph with hamlets, through PythonCall. From the root of a fresh clone:
#   python3 -m venv .venv && .venv/bin/pip install -e .
#   export JULIA_CONDAPKG_BACKEND=Null JULIA_PYTHONCALL_EXE="$PWD/.venv/bin/python"
#   julia --project=examples -e 'import Pkg; Pkg.instantiate()'
#   julia --project=examples examples/partition_from_julia.jl
import Graphs
using PythonCall

graph = Graphs.grid([6, 6])

# Adding the vertices first fixes their order, and keeps the isolated ones.
network = pyimport("networkx").Graph()
network.add_nodes_from(pylist(1:Graphs.nv(graph)))
for edge in Graphs.edges(graph)
    network.add_edge(Graphs.src(edge), Graphs.dst(edge))
end

found = pyimport("hamlets").partition(network, 3)
registry = pyconvert(Dict{Int,Int}, pyimport("julia_bridge").to_registry(found))  # as QuantumHamlets.jl takes it

println("Bell pairs: ", pyconvert(Int, found.costs.cut_rank))
println("Hamlets: ", [registry[v] for v in Graphs.vertices(graph)])
