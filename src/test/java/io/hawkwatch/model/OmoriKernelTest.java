package io.hawkwatch.model;

import java.util.List;

class OmoriKernelTest extends DelayKernelContract {
  @Override
  List<DelayKernel> kernels() {
    RateGrid grid = new RateGrid(1e-6, 100);
    return List.of(
        new OmoriKernel(1e-4, 0.8, 2, grid),
        new OmoriKernel(0.01, 1, 1e6, grid),
        new OmoriKernel(0.5, 2, 0.7, grid));
  }
}
