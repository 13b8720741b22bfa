#include <bordure.hpp>
#include <iostream>

int main() {
    int hits = 0;
    for (const bdr_hit &hit : bordure::matcher("GATTACA").find("ccGATTACAggGATTACA")) hits += hit.distance == 0;
    std::cout << hits << '\n';
}
