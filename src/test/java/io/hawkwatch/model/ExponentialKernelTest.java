package io.hawkwatch.model;

import java.util.List;

class ExponentialKernelTest extends DelayKernelContract {
  @Override
  List<DelayKernel> kernels() {
    return List.of(
        new ExponentialKernel(0.01), new ExponentialKernel(1), new ExponentialKernel(30));
  }
}
