import Staircode.Programs.Forest
/-! The paper's algorithm (section 6), as `paper.pyx` has it. The number `limit` stands for infinity. -/
namespace Staircode

/-- One step of Chin and Houck's vertex insertion. `bottleneck x` is the longest edge on the best path from
`x` to the new vertex through the subtree of `x`. Returns the edge that is now known to stay. -/
def handUp (bottleneck : Table WeightedEdge) (child parent : Nat) (link : WeightedEdge) :
    Table WeightedEdge × WeightedEdge :=
  let own := bottleneck.get child
  let stays := if own.length < link.length then own else link
  let longer := if own.length < link.length then link else own
  (if longer.length < (bottleneck.get parent).length then bottleneck.set parent longer else bottleneck, stays)

/-- A tree that is being taken apart, one leaf at a time. -/
structure Peeling where
  bottleneck : Table WeightedEdge
  kept : List WeightedEdge := []
  /-- The number of edges left at a vertex, or -1 once it is taken off. -/
  degree : Table Int := .of fun _ => 0
  /-- The xor of the numbers of those edges. -/
  incident : Table Nat := .of fun _ => 0

namespace Peeling

@[noinline] def adjust : Peeling → (x number : Nat) → (change : Int) → Peeling
  | ⟨bottleneck, kept, degree, incident⟩, x, number, change =>
    ⟨bottleneck, kept, degree.set x (degree.get x + change), incident.set x (incident.get x ^^^ number)⟩

@[noinline] def takeOff : Peeling → (leaf parent : Nat) → (edge : WeightedEdge) → Peeling
  | ⟨bottleneck, kept, degree, incident⟩, leaf, parent, edge =>
    let (bottleneck, stays) := handUp bottleneck leaf parent edge
    ⟨bottleneck, stays :: kept, degree.set leaf (-1), incident⟩

def start (edge : Nat → WeightedEdge) (bottleneck : Table WeightedEdge) (numbers : List Nat) : Peeling :=
  numbers.foldl (fun P i => (P.adjust (edge i).younger i 1).adjust (edge i).older i 1) { bottleneck }

/-- Take off `leaf` if it is one, then its parent if that has become one, and so on. -/
def peel (edge : Nat → WeightedEdge) (P : Peeling) (leaf : Nat) : (fuel : Nat) → Peeling
  | 0 => P
  | fuel + 1 =>
    if P.degree.get leaf ≠ 1 then P else
    let number := P.incident.get leaf
    let parent := (edge number).younger ^^^ (edge number).older ^^^ leaf
    peel edge ((P.takeOff leaf parent (edge number)).adjust parent number (-1)) parent fuel

end Peeling

/-- Step 1-a: the minimum spanning forest once the point `new` has arrived. -/
def insertVertex (tree : List WeightedEdge) (new : Nat) (distance : Nat → Nat) (limit : Nat) :
    List WeightedEdge :=
  let items := tree.toArray
  let edge i := items.getD i ⟨0, 0, 0⟩
  let P := Peeling.start edge (.of fun y => ⟨min (distance y) limit, new, y⟩) (List.range items.size)
  let P := (List.range new).foldl (fun P leaf => P.peel edge leaf (items.size + 1)) P
  let roots := (List.range new).filter (P.degree.get · = 0)
  P.kept.reverse ++ (roots.map P.bottleneck.get).filter (·.length < limit)

/-- Steps 1-a and 1-b for the next point. The proof uses only that the tree is sorted, not how. -/
def paperArrival (d : Nat → Nat → Nat) (limit : Nat) : Forest × List WeightedEdge → Forest × List WeightedEdge
  | (F, tree) =>
    let tree := sortBy (·.length) (insertVertex tree F.size (d F.size) limit)
    (F.addPoint.relink tree, tree)

def paper (d : Nat → Nat → Nat) (limit : Nat) (groups : List Nat) (T : Tuning := {}) : Array Step :=
  (record T (paperArrival d limit) {} [] #[] groups).1

end Staircode
